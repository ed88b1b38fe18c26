package green

import "testing"

func TestFine(t *testing.T) {}
