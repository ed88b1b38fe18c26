// Package checkout takes payments.
package checkout

import (
	"errors"
	"time"
)

func Charge(latency time.Duration) error {
	time.Sleep(latency)
	if latency > 400*time.Millisecond {
		return errors.New("gateway: context deadline exceeded")
	}
	return nil
}
