// Package search finds products by name.
package search

import "strings"

func Find(names []string, query string) (found []string) {
	if query == "" {
		return names
	}
	for _, name := range names {
		if strings.Contains(strings.ToLower(name), query) {
			found = append(found, name)
		}
	}
	return found
}
