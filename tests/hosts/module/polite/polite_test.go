package polite

import (
	"fmt"
	"os"
	"os/signal"
	"testing"
	"time"
)

func TestPolite(t *testing.T) {
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	fmt.Println("waiting")
	<-signals
	time.Sleep(2500 * time.Millisecond)
	t.Error("was interrupted, and cleaned up")
}
