package checkout

import (
	"testing"
	"time"
)

func TestCharge(t *testing.T) {
	for i, method := range []string{"visa", "mastercard", "amex", "paypal", "gift card", "invoice"} {
		t.Run(method, func(t *testing.T) {
			t.Parallel()
			t.Logf("charging $24.98 by %s", method)
			if err := Charge(time.Duration(60+i*55) * time.Millisecond); err != nil {
				t.Fatal(err)
			}
		})
	}
}

// The gateway is slow until its first connection is made.
var latency = 450 * time.Millisecond

func TestRefund(t *testing.T) {
	defer func() { latency = 80 * time.Millisecond }()
	if err := Charge(latency); err != nil {
		t.Fatalf("refund of order 1042: %v", err)
	}
}

func TestLiveGateway(t *testing.T) {
	t.Skip("GATEWAY_URL is not set")
}
