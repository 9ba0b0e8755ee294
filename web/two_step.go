package web

import (
	"bytes"
	"cmp"
	"crypto/rand"
	"encoding/base64"
	"image/png"
	"net/http"
	"strconv"
	"time"

	"github.com/a-h/templ"
	"github.com/labstack/echo/v4"

	"example.com/irs/internal/accounts"
	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/rules"
	"example.com/irs/views"
)

// recoveryCookie has the account page show, once, the codes that have just been made.
const recoveryCookie = "irs_recovery"

func (s *Server) twoStepRoutes() {
	s.getAndPost(views.TwoStepPath, s.twoStep)
	s.getAndPost(views.RecoveryCodesPath, s.makeRecoveryCodes)
	s.getAndPost(views.TwoStepRulePath, s.adminTwoStepRule, rules.Admin)
}

// twoStep turns the second factor on, moves it to a new phone, or turns it off.
func (s *Server) twoStep(c echo.Context) error {
	ctx, visitor := c.Request().Context(), visitorOf(c)
	state, err := s.accounts.TwoStep(ctx, visitor)
	if err != nil {
		return err
	}
	// The secret stays in the form until a code proves that the app has it.
	secret, proof := c.Request().PostForm.Get("secret"), c.FormValue("current_password")
	setsUp := secret != "" || !isPost(c) && (!state.On || c.QueryParam(views.NewPhone) != "")
	form := func(problems views.Problems) templ.Component { return views.TwoStepOffPage(state, problems) }
	if setsUp {
		if form, err = twoStepOnForm(visitor.Actor, state, secret); err != nil {
			return err
		}
	}
	message := "Two-step sign-in is off."
	switch {
	case !isPost(c):
		return s.show(c, form(nil))
	case setsUp:
		message = "Two-step sign-in is on."
		if err = s.accounts.TurnOnTOTP(ctx, visitor, s.cookie(c, sessionCookie), proof, secret, c.FormValue("code")); err == nil {
			s.setCookie(c, recoveryCookie, accounts.RecoverySeed(secret), time.Minute)
		}
	case state.On: // and otherwise this is a repeated submit
		err = s.accounts.TurnOffTOTP(ctx, visitor, proof)
	}
	if err != nil {
		return s.showAgain(c, err, form)
	}
	return s.done(c, "/account", message)
}

func twoStepOnForm(actor identity.Actor, state identity.TwoStep, secret string) (func(views.Problems) templ.Component, error) {
	key, err := accounts.TOTPKey(actor, secret)
	if err != nil {
		return nil, err
	}
	code, err := key.Image(240, 240)
	if err != nil {
		return nil, err
	}
	var picture bytes.Buffer
	if err := png.Encode(&picture, code); err != nil {
		return nil, err
	}
	return func(problems views.Problems) templ.Component {
		return views.TwoStepOnPage(state, key.Secret(), "data:image/png;base64,"+base64.StdEncoding.EncodeToString(picture.Bytes()), problems)
	}, nil
}

func (s *Server) makeRecoveryCodes(c echo.Context) error {
	ctx, visitor := c.Request().Context(), visitorOf(c)
	state, err := s.accounts.TwoStep(ctx, visitor)
	if err != nil {
		return err
	}
	if !state.On {
		return redirect(c, views.TwoStepPath)
	}
	seed := cmp.Or(c.Request().PostForm.Get("seed"), rand.Text())
	form := func(problems views.Problems) templ.Component { return views.RecoveryCodesPage(state, seed, problems) }
	if !isPost(c) {
		return s.show(c, form(nil))
	}
	if err := s.accounts.MakeRecoveryCodes(ctx, visitor, s.cookie(c, sessionCookie), c.FormValue("current_password"), accounts.RecoverySeed(seed)); err != nil {
		return s.showAgain(c, err, form)
	}
	s.setCookie(c, recoveryCookie, accounts.RecoverySeed(seed), time.Minute)
	return s.done(c, "/account", "You have new recovery codes, and your old ones no longer work.")
}

// twoStepOnAccount returns what the account page says of the second step.
func (s *Server) twoStepOnAccount(c echo.Context) (shown views.TwoStep, err error) {
	ctx := c.Request().Context()
	if seed := s.cookie(c, recoveryCookie); seed != "" {
		if shown.NewCodes, err = s.accounts.NewRecoveryCodes(ctx, actorOf(c), s.cookie(c, sessionCookie), seed); err != nil {
			return shown, err
		}
		s.clearCookie(c, recoveryCookie)
	}
	shown.TwoStep, err = s.accounts.TwoStep(ctx, visitorOf(c))
	return shown, err
}

func (s *Server) adminTwoStepRule(c echo.Context) error {
	ctx, actor := c.Request().Context(), actorOf(c)
	rule, without, err := s.accounts.TwoStepRule(ctx, actor)
	if err != nil {
		return err
	}
	form := func(problems views.Problems) templ.Component {
		return views.TwoStepRulePage(rule, without, s.config.SingleSignOn != nil, problems)
	}
	if !isPost(c) {
		return s.show(c, form(nil))
	}
	if err := s.accounts.SetTwoStepRule(ctx, actor, identity.TwoStepRule(c.FormValue("rule"))); err != nil {
		return s.showAgain(c, err, form)
	}
	return s.done(c, views.TwoStepRulePath, "The rule for two-step sign-in has been saved.")
}

// sendToTwoStep answers someone who must turn on two-step sign-in before anything else. A form that they sent waits for them.
func (s *Server) sendToTwoStep(c echo.Context) error {
	switch {
	case isScripted(c):
		return fault.New(fault.Unauthenticated, "Your service now requires two-step sign-in. Turn it on in another tab, then carry on here.")
	case !isPost(c):
		return redirect(c, views.TwoStepPath)
	case isUpload(c):
		return fault.New(fault.Forbidden, "Your service now requires two-step sign-in. Turn it on from your account page, then choose the file again.")
	}
	kept := keptForm(c)
	kept.Set(typistField, strconv.FormatInt(actorOf(c).UserID, 10))
	return s.render(c, http.StatusForbidden, views.TwoStepFirstPage(localPath(c.Request().URL.RequestURI()), packForm(kept)))
}
