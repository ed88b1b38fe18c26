package crash

import "testing"

func TestCrash(t *testing.T) { panic("gave up") }
