// Package money writes and reads amounts in cents.
package money

import (
	"fmt"
	"strconv"
	"strings"
)

func Format(cents int) string {
	if cents < 0 {
		return "-" + Format(-cents)
	}
	return fmt.Sprintf("$%d.%02d", cents/100, cents%100)
}

func Parse(text string) (int, error) {
	return strconv.Atoi(strings.NewReplacer("$", "", ".", "").Replace(text))
}
