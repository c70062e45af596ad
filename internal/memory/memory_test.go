package memory

import (
	"runtime/debug"
	"testing"
)

func TestLimitObeysTheRuntimes(t *testing.T) {
	if Limit() < 64<<20 || Limit() > 1<<50 {
		t.Fatalf("the limit is %s", Format(Limit()))
	}
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(48 << 20))
	if got := Format(Limit()); got != "48.0 MiB" {
		t.Errorf("got %s", got)
	}
	if got := Format(3 << 29); got != "1.5 GiB" {
		t.Errorf("got %s", got)
	}
}

func TestTheRuntimeTakesItsShareOfTheAddressSpace(t *testing.T) {
	if tight, ample := usableSpace(1<<30), usableSpace(1<<40); tight != 16<<20 || ample > 1<<40-1<<30 || ample < 1<<39 {
		t.Errorf("1 GiB leaves %d bytes, and 1 TiB %d", tight, ample)
	}
}
