package api

import (
	"bytes"
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/incident"
	"example.com/irs/internal/incidents"
	"example.com/irs/internal/store"
	q "example.com/irs/questions"
	"example.com/irs/rules"
)

// incidentJSON is the effective document with what a read adds to it.
type incidentJSON struct{ *incident.View }

func (inc incidentJSON) MarshalJSON() ([]byte, error) {
	added := struct {
		Classification *q.Classification `json:"classification"`
		IsPrimaryFire  *bool             `json:"is_primary_fire"`
		Findings       []rules.Finding   `json:"findings"`
		Version        int               `json:"version"`
		UpdatedAt      time.Time         `json:"updated_at"`
	}{Findings: append([]rules.Finding{}, inc.Evaluation.Findings...), Version: inc.Version, UpdatedAt: inc.UpdatedAt.UTC()}
	if primary, classified := inc.Evaluation.IsPrimaryFire(); classified {
		added.Classification, added.IsPrimaryFire = &inc.Evaluation.Classification, &primary
	}
	more, err := json.Marshal(added)
	if err != nil {
		return nil, err
	}
	doc := inc.Document()
	if doc.Record.Source.PrimaryFire != "" { // the class that was worked out has that key
		doc.Record = doc.Record.Clone()
		doc.Record.Source.PrimaryFire = ""
	}
	joined := doc.AppendJSON(nil)
	joined[len(joined)-1] = ','
	return append(joined, more[1:]...), nil
}

func reply(c echo.Context, status int, inc *incident.View) error {
	c.Response().Header().Set("ETag", etag(inc.Version))
	return c.JSON(status, incidentJSON{inc})
}

func (a *API) get(c echo.Context, actor identity.Actor) error {
	names, err := namesWanted(c, actor)
	if err != nil {
		return err
	}
	inc, err := a.Incidents.Get(c.Request().Context(), actor, keyOf(c), names)
	if err != nil {
		return err
	}
	remarks, err := a.Incidents.NewerRemarks(c.Request().Context(), actor, &inc.Summary)
	if err != nil {
		return err
	}
	c.Response().Header().Set(decisionTagHeader, decisionTag(inc.Version, remarks))
	return reply(c, http.StatusOK, inc)
}

// write serves PUT and PATCH.
func (a *API) write(c echo.Context, actor identity.Actor) error {
	doc, err := readDocument(c)
	if err != nil {
		return err
	}
	request := c.Request()
	version, _ := ifMatch(c)
	w := incidents.Write{
		Document: doc, Partial: request.Method == http.MethodPatch, IfVersion: version,
		MustExist: request.Header.Get("If-Match") == "*", CreateOnly: request.Header.Get("If-None-Match") == "*",
	}
	written, err := a.Incidents.Write(request.Context(), actor, keyOf(c), w)
	switch {
	case w.MustExist && errors.Is(err, store.ErrNoIncident) && keyOf(c).Service == actor.Service:
		return fault.New(fault.Stale, "There is no such incident to match.")
	case w.CreateOnly && errors.Is(err, store.ErrNumberTaken):
		return fault.New(fault.Stale, "The incident already exists.")
	case err != nil:
		return err
	case written.Outcome != incidents.Created:
		return reply(c, http.StatusOK, written.View)
	}
	c.Response().Header().Set(echo.HeaderLocation, Prefix+"/incidents/"+written.Service+"/"+url.PathEscape(written.Number))
	return reply(c, http.StatusCreated, written.View)
}

func (a *API) move(c echo.Context, actor identity.Actor) error {
	body, err := readBody(c)
	if err != nil {
		return err
	}
	var request struct {
		Status json.Number `json:"status"`
		Note   string      `json:"note"`
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&request); err != nil || !json.Valid(body) {
		return fault.New(fault.Invalid, `Send a JSON object with only a status and a note, like {"status": 70, "note": "…"}.`)
	}
	status, err := request.Status.Int64()
	if err != nil {
		return fault.New(fault.Invalid, "Give the status as a whole number, such as 70.")
	}
	ctx, key := c.Request().Context(), keyOf(c)
	version, remarks := ifMatch(c)
	inc, err := a.Incidents.MoveAsTagged(ctx, actor, key, version, remarks, incidents.Move{To: rules.Status(status), Note: request.Note})
	if err != nil {
		return err
	}
	return reply(c, http.StatusOK, inc)
}

func (a *API) check(c echo.Context, actor identity.Actor) error {
	doc, err := readDocument(c)
	if err != nil {
		return err
	}
	e, err := a.Incidents.Check(c.Request().Context(), actor, doc)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, e.Result())
}
