package web

import (
	"mime"
	"net/http"

	"github.com/labstack/echo/v4"
)

// attachment sends a file. Its headers wait for the first byte, so that a failure before then is an ordinary error page.
type attachment struct {
	c               echo.Context
	name, mediaType string
}

func (a attachment) Write(p []byte) (int, error) {
	response := a.c.Response()
	if !response.Committed {
		response.Header().Set(echo.HeaderContentType, a.mediaType)
		response.Header().Set(echo.HeaderContentDisposition, mime.FormatMediaType("attachment", map[string]string{"filename": a.name}))
		response.WriteHeader(http.StatusOK)
	}
	return response.Write(p)
}
