package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestOnlyLongWorkIsShown(t *testing.T) {
	for work, shown := range map[time.Duration]bool{delay / 2: false, 2 * delay: true} {
		synctest.Test(t, func(t *testing.T) {
			var screen strings.Builder
			var done Share
			done.Set(0.25)
			stop := Show(&screen, done.Task("measuring"))
			time.Sleep(work)
			stop()
			stop()
			got := screen.String()
			if (got != "") != shown || shown && (!strings.Contains(got, "measuring  25%") || !strings.HasSuffix(got, " \r")) {
				t.Errorf("work of %v drew %q", work, got)
			}
		})
	}
}

func TestWorkThatStallsIsStillShown(t *testing.T) {
	for _, share := range []float64{0.25, 1} {
		synctest.Test(t, func(t *testing.T) {
			var screen strings.Builder
			var done Share
			done.Set(share)
			stop := Show(&screen, done.Task("following"))
			time.Sleep(4 * time.Second)
			stop()
			if got := screen.String(); !strings.Contains(got, "[3s") {
				t.Errorf("at a share of %v, it drew %q", share, got)
			}
		})
	}
}
