package web

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"embed"
	"fmt"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"slices"
	"strings"
	"sync"

	"github.com/labstack/echo/v4"
)

//go:embed assets
var assetFiles embed.FS

const assetRoute = "/assets/*"

type asset struct {
	url, mediaType string
	content        []byte
	zipped         func() []byte
}

// assets holds each file under its name. Every stylesheet at the top level is also joined, in order of name, into irs.css.
var assets = sync.OnceValue(func() map[string]asset {
	all := map[string]asset{}
	var joined []byte
	// Embedded files cannot fail to be read.
	_ = fs.WalkDir(assetFiles, "assets", func(file string, entry fs.DirEntry, _ error) error {
		if name := strings.TrimPrefix(file, "assets/"); !entry.IsDir() {
			content, _ := assetFiles.ReadFile(file)
			all[name] = newAsset(name, content)
			if path.Ext(name) == ".css" && path.Dir(name) == "." {
				joined = append(append(joined, content...), '\n')
			}
		}
		return nil
	})
	all["irs.css"] = newAsset("irs.css", joined)
	return all
})

func newAsset(name string, content []byte) asset {
	sum := sha256.Sum256(content)
	return asset{
		url: fmt.Sprintf("/assets/%x/%s", sum[:5], name), mediaType: mime.TypeByExtension(path.Ext(name)), content: content,
		zipped: sync.OnceValue(func() []byte {
			var zipped bytes.Buffer
			writer := gzip.NewWriter(&zipped)
			_, _ = writer.Write(content) // a buffer cannot fail
			_ = writer.Close()
			return zipped.Bytes()
		}),
	}
}

// assetURL returns an address that changes whenever the file does.
func assetURL(name string) string { return assets()[name].url }

func (s *Server) assetRoutes() { s.echo.GET(assetRoute, serveAsset) }

// serveAsset answers whatever the fingerprint, since during an upgrade another process may have written the page,
// and a module's imports carry the module's. It lets the browser keep only a file whose fingerprint is right.
func serveAsset(c echo.Context) error {
	fingerprint, name, _ := strings.Cut(c.Param("*"), "/")
	file, found := assets()[name]
	if !found {
		return echo.ErrNotFound
	}
	header := c.Response().Header()
	if c.Request().URL.Path == file.url || fingerprint == appVersion() && slices.Contains(appFiles(), name) {
		header.Set("Cache-Control", "public, max-age=31536000, immutable")
	}
	header.Set("Vary", "Accept-Encoding")
	if strings.Contains(c.Request().Header.Get("Accept-Encoding"), "gzip") && len(file.zipped()) < len(file.content) {
		header.Set("Content-Encoding", "gzip")
		return c.Blob(http.StatusOK, file.mediaType, file.zipped())
	}
	return c.Blob(http.StatusOK, file.mediaType, file.content)
}
