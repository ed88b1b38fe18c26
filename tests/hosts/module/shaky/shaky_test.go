package shaky

import (
	"os"
	"testing"
)

// The subtest fails the first time. Its name must survive the system's quoting of arguments.
func TestShaky(t *testing.T) {
	t.Run(`a "b" ^c\d|%PATH%`, func(t *testing.T) {
		if os.Mkdir(os.Getenv("TRACE"), 0o777) == nil {
			t.Error("not yet")
		}
	})
}
