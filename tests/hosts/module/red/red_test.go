package red

import (
	"fmt"
	"os"
	"testing"
)

func TestOrder(t *testing.T) {
	for n := 0; n < 500; n++ {
		fmt.Fprintln(os.Stdout, "out", n)
		fmt.Fprintln(os.Stderr, "err", n)
	}
}

func TestWrong(t *testing.T) { t.Error("got ✗, want ✓") }
