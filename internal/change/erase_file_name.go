package change

// StrikeFileName takes the names out of an attachment's name, and reports whether that changed it.
func (e *Eraser) StrikeFileName(name *string) bool {
	const longest = 255
	return e.set(name, e.Names.text(*name, longest))
}
