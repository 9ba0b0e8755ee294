package accounts

import (
	"context"
	"slices"

	"example.com/irs/internal/fault"
	"example.com/irs/internal/identity"
	"example.com/irs/internal/store"
)

var ruleActions = map[identity.TwoStepRule]string{
	identity.TwoStepOptional:      "Made two-step sign-in optional",
	identity.TwoStepWithPasswords: "Required two-step sign-in with passwords",
	identity.TwoStepForEveryone:   "Required two-step sign-in of everyone",
}

// TwoStepRule returns the rule of an administrator's service, or of the national users, and its people who have no second step.
func (d *Directory) TwoStepRule(ctx context.Context, actor identity.Actor) (rule identity.TwoStepRule, without []identity.User, err error) {
	if err := MustAdminister(actor); err != nil {
		return "", nil, err
	}
	if rule, err = d.db.TwoStepRule(ctx, actor.Service); err != nil {
		return "", nil, err
	}
	without, err = d.db.Users(ctx, store.UserFilter{Service: actor.Service, WithDemo: d.config.Demo})
	return rule, slices.DeleteFunc(without, func(u identity.User) bool { return u.TOTPSecret != "" || u.Disabled || u.Role.IsSystem() }), err
}

// SetTwoStepRule changes it, for sessions that have already begun too.
func (d *Directory) SetTwoStepRule(ctx context.Context, actor identity.Actor, rule identity.TwoStepRule) error {
	if err := MustAdminister(actor); err != nil {
		return err
	}
	if ruleActions[rule] == "" {
		return fault.InField("rule", "Select who must use two-step sign-in")
	}
	if before, err := d.db.TwoStepRule(ctx, actor.Service); err != nil || before == rule {
		return err
	}
	return d.recorded(ctx, actor, actor.Service, ruleActions[rule], func(tx *store.Store) error { return tx.SetTwoStepRule(ctx, actor.Service, rule) })
}

// TwoStep returns how the visitor's second step stands.
func (d *Directory) TwoStep(ctx context.Context, v Visitor) (identity.TwoStep, error) {
	user, err := d.Self(ctx, v.Actor)
	if err != nil {
		return identity.TwoStep{}, err
	}
	rule, err := d.db.TwoStepRule(ctx, user.Service)
	if err != nil {
		return identity.TwoStep{}, err
	}
	state := identity.TwoStep{
		On: user.TOTPSecret != "", Required: rule.Binds(user.PasswordHash == ""), KeyLost: user.TOTPSecret == lostSecret, Proof: identity.ProofFor(user, v.ByProvider),
	}
	state.CodesLeft, err = d.db.RecoveryCodesLeft(ctx, user.ID)
	return state, err
}
