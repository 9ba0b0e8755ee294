package testkit

import "fmt"

// Lacks returns the first thing in was that is missing from now, or changed. Both are decoded JSON, to which a later release may add keys.
func Lacks(was, now any, path string) string {
	switch was := was.(type) {
	case map[string]any:
		now, _ := now.(map[string]any)
		for key, value := range was {
			if missing := Lacks(value, now[key], path+" "+key); missing != "" {
				return missing
			}
		}
		return ""
	case []any:
		if now, _ := now.([]any); len(now) == len(was) {
			for i := range was {
				if missing := Lacks(was[i], now[i], fmt.Sprint(path, " ", i)); missing != "" {
					return missing
				}
			}
			return ""
		}
	default:
		if was == now {
			return ""
		}
	}
	return fmt.Sprintf("%s was %v, and is %v", path, was, now)
}
