package web

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/evidence"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/form"
	"example.com/irs/internal/incident"
	"example.com/irs/rules"
	"example.com/irs/views"
)

func (s *Server) attachmentRoutes() {
	const route = incidentRoute + "/" + views.AttachmentsTab
	s.get(route, s.attachments)
	s.upload(route, evidence.MostBytesAtOnce, s.attachments, rules.Officer, rules.QA)
	s.get(route+"/:id", s.viewAttachment)
	s.post(route+"/:id/remove", s.removeAttachment)
}

// attachments lists an incident's files, after adding any that were posted. One that is refused does not hold back the others.
func (s *Server) attachments(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	inc, err := s.incidents.Open(ctx, actor, incidentKey(c), incident.WithoutNames)
	if err != nil {
		return err
	}
	frame := incidentFrame(inc, views.AttachmentsTab)
	page := views.Attachments{Access: incident.AccessToAttachments(actor, &inc.Summary), ShowPhotographs: c.QueryParam(views.ShowPhotographs) != ""}
	var refusals error
	if isPost(c) {
		if page.Done, refusals = s.attachPosted(c, &inc.Summary); refusals == nil {
			return s.done(c, frame.Tab, page.Done)
		}
	}
	if page.Files, err = s.incidents.Attachments(ctx, actor, &inc.Summary); err != nil {
		return err
	}
	if refusals == nil {
		return s.show(c, views.AttachmentsPage(frame, page))
	}
	return s.showAgain(c, refusals, func(problems views.Problems) templ.Component {
		frame.Problems = problems
		return views.AttachmentsPage(frame, page)
	})
}

func (s *Server) attachPosted(c echo.Context, inc *incident.Summary) (done string, refusals error) {
	files := postedFiles(c, views.AttachmentsField)
	if len(files) == 0 {
		return "", fault.InField(views.AttachmentsField, "Choose a photograph or a PDF to attach")
	}
	var sentences []string
	for _, sent := range files {
		f, added, err := s.incidents.Attach(c.Request().Context(), actorOf(c), inc, sent.name, sent.SectionReader)
		switch {
		case fault.Is(err, fault.Invalid):
			refusals = errors.Join(refusals, fault.InField(views.AttachmentsField, "%s was not attached: %s", evidence.TidyName(sent.name), fault.From(err).Message))
		case err != nil:
			return "", err
		case added:
			sentences = append(sentences, f.Title()+" has been attached.")
		default:
			sentences = append(sentences, f.Title()+" is already attached.")
		}
	}
	return strings.Join(sentences, " "), refusals
}

// attachmentPolicy gives a file no origin and no scripts. The rest is what a browser needs for its own frame around a picture.
const attachmentPolicy = "sandbox; default-src 'none'; img-src 'self'; style-src 'unsafe-inline'; frame-ancestors 'none'"

func (s *Server) viewAttachment(c echo.Context) error {
	return s.incidents.ViewAttachment(c.Request().Context(), actorOf(c), incidentKey(c), idParam(c, "id"), func(f evidence.File) io.Writer {
		// A PDF can hold a script, so it is only ever saved.
		disposition := "attachment"
		if f.Kind.IsImage() {
			disposition = "inline"
		}
		response := c.Response()
		response.Before(func() {
			if header := response.Header(); response.Status == http.StatusOK { // and not an error page
				header.Set("Content-Security-Policy", attachmentPolicy)
				header.Set(echo.HeaderContentType, string(f.Kind))
				header.Set(echo.HeaderContentLength, strconv.FormatInt(f.Size, 10))
				header.Set(echo.HeaderContentDisposition, cmp.Or(mime.FormatMediaType(disposition, map[string]string{"filename": f.Name}), disposition))
			}
		})
		return response
	})
}

func (s *Server) removeAttachment(c echo.Context) error {
	key, id := incidentKey(c), idParam(c, "id")
	if err := s.incidents.RemoveAttachment(c.Request().Context(), actorOf(c), key, id); err != nil {
		return err
	}
	return s.done(c, form.AddressOf(key.Service, key.Number).Page(views.AttachmentsTab), fmt.Sprintf("Attachment %d has been removed.", id))
}
