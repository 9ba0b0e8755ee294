package web

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/labstack/echo/v4"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/offline"
	"example.com/irs/questions"
	"example.com/irs/rules"
	"example.com/irs/views"
	"example.com/irs/web/internal/wire"
)

func (s *Server) offlineRoutes() {
	s.echo.Use(s.finishSigningOut)
	s.public(http.MethodGet, "/manifest.webmanifest", serveManifest)
	s.public(http.MethodGet, "/icons/:size", serveIcon)
	s.public(http.MethodGet, "/service-worker.js", serveWorker)
	s.public(http.MethodGet, "/offline", serveOfflineApp)
	s.get("/offline/copies", s.sendCopies, rules.Officer, rules.QA)
	s.post("/offline/parcels", s.receiveParcel, rules.Officer, rules.QA)
	s.getAndPost(views.OfflineUsePath, onlyFor(serviceAdmins, s.adminOfflineUse), rules.Admin)
}

// unattendedHeader marks a request that a device makes by itself, to keep its copies fresh.
const unattendedHeader = "X-Unattended"

// signedOutCookie says that the person has signed out. A page's script sets it too, so that
// signing out with no network ends the session as soon as the browser next asks for anything.
const signedOutCookie = "irs_signed_out"

func markSignedOut(c echo.Context, signedOut bool) {
	cookie := &http.Cookie{Name: signedOutCookie, Value: "yes", Path: "/", MaxAge: int(forAYear.Seconds()), SameSite: http.SameSiteLaxMode}
	if !signedOut {
		cookie.MaxAge = -1
	}
	if signedOut || hasSignedOut(c) {
		c.SetCookie(cookie)
	}
}

func hasSignedOut(c echo.Context) bool {
	_, err := c.Cookie(signedOutCookie)
	return err == nil
}

// finishSigningOut is middleware that ends the session of a browser which signed out while it was offline.
func (s *Server) finishSigningOut(next echo.HandlerFunc) echo.HandlerFunc {
	return func(c echo.Context) error {
		if hasSignedOut(c) && s.cookie(c, sessionCookie) != "" && c.Path() != assetRoute {
			if err := s.accounts.SignOut(c.Request().Context(), s.cookie(c, sessionCookie)); err != nil {
				c.Request().Header.Del("Cookie") // the page of failure must not be theirs either
				return err
			}
		}
		return next(c)
	}
}

// devicePerson is who is signed in, as a device remembers them.
type devicePerson struct {
	Key         string `json:"key"`
	Name        string `json:"name"`
	FullName    string `json:"fullName"`
	Officer     bool   `json:"officer"`
	Service     string `json:"service"`
	ServiceName string `json:"serviceName"`
	Station     string `json:"station"`
}

func (s *Server) sendCopies(c echo.Context) error {
	// What cannot be read is 0, which is no incident's id and no version.
	has := offline.Holding{Versions: map[int64]int{}}
	for held := range strings.SplitSeq(c.QueryParam("has"), ",") {
		id, version, _ := strings.Cut(held, ".")
		number, _ := strconv.ParseInt(id, 10, 64)
		has.Versions[number], _ = strconv.Atoi(version)
	}
	for _, id := range c.QueryParams()["using"] {
		number, _ := strconv.ParseInt(id, 10, 64)
		has.InUse = append(has.InUse, number)
	}
	v := visitorOf(c)
	copies, err := s.incidents.Copies(c.Request().Context(), v.Actor, has)
	if err != nil {
		return err
	}
	return c.JSON(http.StatusOK, struct {
		offline.Copies
		Person devicePerson `json:"person"`
		Token  string       `json:"token"`
	}{copies, devicePerson{views.PersonKey(v.Actor), v.Name, v.FullName, v.Role == rules.Officer, v.Service, v.ServiceName, v.Station}, s.formToken(c)})
}

// parcelRefusal is JSON so that a device can tell our refusal from a proxy's, or from a session that has ended.
type parcelRefusal struct {
	Refusal     string `json:"refusal"`
	NumberTaken bool   `json:"numberTaken"`
}

// receiveParcel works even while offline use is off, so that no work is stranded.
func (s *Server) receiveParcel(c echo.Context) error {
	body, err := io.ReadAll(c.Request().Body)
	var parcel offline.Parcel
	var reply offline.Reply
	switch {
	case err != nil && !fault.Is(err, fault.TooLarge):
		return errors.Join(echo.ErrBadRequest, err) // it was cut short, and will come again
	case err != nil:
	case json.Unmarshal(body, &parcel) != nil:
		err = offline.ErrUnreadable
	default:
		reply, err = s.incidents.Deliver(c.Request().Context(), actorOf(c), &parcel)
	}
	if err == nil {
		return c.JSON(http.StatusOK, reply)
	}
	status, message := wire.Explain(c, err)
	if fault.Is(err, fault.Unavailable) || fault.Is(err, fault.TooMany) {
		return err
	}
	return c.JSON(status, parcelRefusal{message, fault.Is(err, fault.Conflict) && fault.From(err).Field == questions.IncidentNumber.Number})
}
