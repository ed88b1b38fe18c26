package hang

import (
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"
)

// The test and a process that it starts add to the file $TRACE for as long as either lives.
func TestHang(t *testing.T) {
	if os.Getenv("IS_HELPER") == "" {
		helper := exec.Command(os.Args[0])
		helper.Env = append(os.Environ(), "IS_HELPER=1")
		ready, _ := helper.StdoutPipe()
		helper.Start()
		ready.Read(make([]byte, 1))
	}
	trace, _ := os.OpenFile(os.Getenv("TRACE"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o666)
	fmt.Println("hanging")
	for end := time.Now().Add(5 * time.Minute); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		trace.WriteString(".")
	}
}
