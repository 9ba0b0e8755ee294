package identity

// TwoStepRule is who in a service must use two-step sign-in.
type TwoStepRule string

// The rules, as they are stored.
const (
	TwoStepOptional TwoStepRule = "optional"
	// TwoStepWithPasswords leaves the second step of single sign-on to the provider.
	TwoStepWithPasswords TwoStepRule = "passwords"
	TwoStepForEveryone   TwoStepRule = "everyone"
)

// Binds reports whether the rule applies to someone who signed in through the provider, or with a password.
func (r TwoStepRule) Binds(byProvider bool) bool {
	return r == TwoStepForEveryone || r == TwoStepWithPasswords && !byProvider
}

// Proof is what shows that the person at the screen may change an account's second step.
type Proof int

// The proofs. Someone who uses single sign-on may have no password, or have never been told it.
const (
	ByPassword Proof = iota
	ByPasswordOrCode
	ByCode
	BySigningIn
)

// ProofFor returns what a user must give, in a session that began through the provider or did not.
func ProofFor(user User, byProvider bool) Proof {
	switch isOn := user.TOTPSecret != ""; {
	case !isOn && (byProvider || user.PasswordHash == ""):
		return BySigningIn
	case isOn && user.PasswordHash == "":
		return ByCode
	case isOn && user.OIDCSubject != "":
		return ByPasswordOrCode
	}
	return ByPassword
}

// TwoStep is how an account's second step stands.
type TwoStep struct {
	On, Required bool
	// KeyLost means that the app's codes can no longer be checked, and only recovery codes work.
	KeyLost   bool
	CodesLeft int
	Proof     Proof
}
