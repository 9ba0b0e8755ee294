package accounts

// IsName reports whether any account could have the name.
func IsName(name string) bool { return namePattern.MatchString(name) }
