package polite

import (
	"fmt"
	"os"
	"os/signal"
	"testing"
)

func TestPolite(t *testing.T) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	fmt.Println("waiting")
	<-signals
	t.Error("was interrupted, and cleaned up")
}
