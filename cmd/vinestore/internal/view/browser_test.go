package view

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

// patience is how long the page may take to reach a state, on a busy machine.
const patience = 30 * time.Second

// startBrowser starts headless Chromium, or skips the test if there is none.
func startBrowser(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"google-chrome", "chromium-browser", "chromium"} {
		if found, err := exec.LookPath(name); err == nil {
			path = found
		}
	}
	if path == "" {
		t.Skip("there is no chromium on the PATH, so the page is not tested in a browser")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.WindowSize(1400, 1000),
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE "+loopback),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), // As root it cannot start otherwise.
	)
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(stopAllocator)
	browser, stopBrowser := chromedp.NewContext(allocator)
	t.Cleanup(stopBrowser)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// A tab fails its test on any error, exception or breach of the content policy.
type tab struct {
	*testing.T
	ctx context.Context
}

func openTab(t *testing.T, browser context.Context, url string) tab {
	ctx, closeTab := chromedp.NewContext(browser)
	messages, watched := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(watched)
		for message, err := range messages {
			if err != nil {
				return
			}
			// The browser logs the 404 that a test of a bad link asks for.
			if message.IsException() || message.Type == "error" && !strings.Contains(message.URL, "missing") {
				t.Errorf("the page logged: %s", message)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-watched
	})
	p := tab{t, ctx}
	p.do(chromedp.Navigate(url))
	return p
}

func (p tab) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.Fatal(err)
	}
}

// text returns the value of a JavaScript expression.
func (p tab) text(expression string) string {
	p.Helper()
	value, err := chromedp.Run(p.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		p.Fatalf("%s: %v", expression, err)
	}
	return value
}

// await waits until the value of an expression holds every one of the parts.
func (p tab) await(expression string, parts ...string) {
	p.Helper()
	deadline := time.Now().Add(patience)
	for i := 0; i < len(parts); {
		switch got := p.text(expression); {
		case strings.Contains(got, parts[i]):
			i++
		case time.Now().After(deadline):
			p.Fatalf("%s is %q, without %q", expression, got, parts[i])
		default:
			time.Sleep(20 * time.Millisecond)
		}
	}
}

func byID(id string) string { return fmt.Sprintf("document.getElementById(%q)", id) }

func (p tab) awaitText(id string, parts ...string) {
	p.Helper()
	p.await(byID(id)+".textContent", parts...)
}

// choose sets a control as the user would.
func (p tab) choose(id, value string) {
	p.Helper()
	p.text(fmt.Sprintf(`(e => { e.value = %q; for (const type of ["input", "change"]) e.dispatchEvent(new Event(type)) })(%s)`, value, byID(id)))
}

// pixel finds the first pixel of a canvas, from the top left, that has the
// colour of a dimension. It gives "x y" in the window, or "none".
func pixel(id string, dim int) string {
	return fmt.Sprintf(`(canvas => {
		if (canvas.width === 0) return "none"; // It was hidden, and is not yet fitted.
		const color = parseInt(getComputedStyle(canvas).getPropertyValue("--dim%d").slice(1), 16);
		const bytes = new DataView(canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.buffer);
		const box = canvas.getBoundingClientRect();
		for (let i = 0; i < bytes.byteLength / 4; i++) {
			if (bytes.getUint32(4 * i) >>> 8 === color) return (box.x + i %% canvas.width) + " " + (box.y + Math.floor(i / canvas.width));
		}
		return "none";
	})(%s)`, dim, byID(id))
}

// clickOn clicks where a chart has drawn a bar of the dimension.
func (p tab) clickOn(id string, dim int) {
	p.Helper()
	p.await(pixel(id, dim), " ")
	var x, y float64
	if _, err := fmt.Sscan(p.text(pixel(id, dim)), &x, &y); err != nil {
		p.Fatal(err)
	}
	p.do(chromedp.MouseClickXY(x, y))
}
