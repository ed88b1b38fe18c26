package inventory

import (
	"testing"
	"time"
)

func TestReserve(t *testing.T) {
	if stock := (Stock{1}); !stock.Reserve() {
		t.Error("the last item could not be reserved")
	}
}

func TestReserveConcurrently(t *testing.T) {
	stock := Stock{10}
	go func() { stock.Reserve() }()
	time.Sleep(120 * time.Millisecond)
	stock.Reserve()
}
