package tiff

import (
	"encoding/json"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/vinestore/vinestore/input/internal/npy"
)

// An axis is one of a stack of pages. Its name is a letter as in tifffile: T for time, Z for depth, C for
// channels, S for the samples of a pixel, Y and X for rows and columns, and Q where nothing is known.
type axis struct {
	name   byte
	length int
	// stride is the step from one plane to the next along the axis, or 0 for rows and columns. Planes
	// are counted sample by sample, and then page by page.
	stride int
}

// A stack is pages that form one array, as the description of the first says.
type stack struct {
	axes  []axis // as in the array that tifffile gives
	pages int
	// pageOf, if set, finds the pages, which then lie in another order than the axes say.
	pageOf func(page int) (int, error)
	// followed says that another stack may come after this one, with a description of its own.
	followed bool
	// truncated says that only the first page has a directory.
	truncated bool
	// ofSlices says that ImageJ calls the pages slices, as it does whenever it knows no better.
	ofSlices bool
}

// ownAxes returns the axes of one page.
func (p *page) ownAxes() []axis {
	axes := []axis{{'Y', p.height, 0}, {'X', p.width, 0}}
	if p.planar {
		return slices.Insert(axes, 0, axis{'S', p.samples, 1})
	} else if p.samples > 1 {
		return append(axes, axis{'S', p.samples, 1})
	}
	return axes
}

// newStack lays out pages like p along some axes, of which the last varies fastest.
func newStack(p *page, outer []axis) (*stack, error) {
	s := &stack{pages: 1}
	for i, a := range slices.Backward(outer) {
		if a.length < 1 || a.length > math.MaxInt32/s.pages {
			return nil, faultf("its description claims the impossible axes %s", describe(outer))
		}
		outer[i].stride = s.pages * p.samples
		s.pages *= a.length
	}
	s.axes = append(outer, p.ownAxes()...)
	return s, nil
}

// squeezed drops the axes of length 1.
func squeezed(axes []axis) []axis {
	return slices.DeleteFunc(axes, func(a axis) bool { return a.length == 1 })
}

// inOrder returns the axes of time, depth and channels. order has their letters, from the one that varies fastest.
func inOrder(order string, frames, depth, channels int) ([]axis, error) {
	axes := []axis{{name: 'C', length: channels}, {name: 'T', length: frames}, {name: 'Z', length: depth}}
	if string(slices.Sorted(slices.Values([]byte(order)))) != "CTZ" {
		return nil, faultf("its description gives the unknown order of axes %.20q", order)
	}
	slices.SortFunc(axes, func(a, b axis) int { return strings.IndexByte(order, b.name) - strings.IndexByte(order, a.name) })
	return squeezed(axes), nil
}

func shapeOf(axes []axis) (shape npy.Shape) {
	for _, a := range axes {
		shape = append(shape, a.length)
	}
	return shape
}

// describe writes axes as in "TZYX (5×3×64×64)".
func describe(axes []axis) string {
	var names []byte
	for _, a := range axes {
		names = append(names, a.name)
	}
	return string(names) + " (" + shapeOf(axes).String() + ")"
}

func isImageJ(description string) bool {
	return strings.HasPrefix(description, "ImageJ=") || strings.HasPrefix(description, "SCIFIO=")
}

// imageJStack reads ImageJ's lines of key=value. It returns nil if they describe one page.
func imageJStack(p *page, description string) (*stack, error) {
	values := map[string]string{"images": "0", "frames": "1", "slices": "1", "channels": "1", "order": "czt"}
	for line := range strings.Lines(description) {
		key, value, _ := strings.Cut(strings.TrimSpace(line), "=")
		if _, known := values[key]; known && value != "default" {
			values[key] = value
		}
	}
	number := func(key string) int {
		n, _ := strconv.Atoi(values[key]) // newStack refuses the 0 that stands for anything else.
		return n
	}
	images, frames, depth, channels := number("images"), number("frames"), number("slices"), number("channels")
	if channels == p.samples && (p.planar || images == frames*depth) { // Bio-Formats counts samples as channels.
		images, channels = frames*depth, 1
	}
	if frames == 1 && depth == 1 && channels == 1 {
		if images <= 1 {
			return nil, nil
		}
		frames = images
	}
	ofSlices := frames == 1 && depth > 1
	axes, err := inOrder(strings.ToUpper(values["order"]), frames, depth, channels)
	if err != nil {
		return nil, err
	}
	if ofSlices {
		axes[slices.IndexFunc(axes, func(a axis) bool { return a.name == 'Z' })].name = 'Q'
	}
	s, err := newStack(p, axes)
	if err != nil {
		return nil, err
	} else if images != 0 && images != s.pages {
		return nil, unreadf("ImageJ's description counts %d images, which do not fill its axes %s", images, describe(axes))
	}
	s.ofSlices = ofSlices
	return s, nil
}

// A shapedDescription is what tifffile writes about the array that it saves.
type shapedDescription struct {
	Shape     []int
	Axes      string
	Truncated bool
}

func parseShaped(description string) (d shapedDescription, ok bool) {
	if old, ok := strings.CutPrefix(description, "shape=("); ok {
		description = `{"shape": [` + strings.TrimRight(old, ",)") + "]}"
	}
	return d, json.Unmarshal([]byte(description), &d) == nil && len(d.Shape) > 0
}

// stack returns the stack, or nil if the shape does not end in that of the page. That happens when
// another program changes the pixels and keeps the description.
func (d shapedDescription) stack(p *page) (*stack, error) {
	const mostAxes = 32
	named := len(d.Axes) == len(d.Shape) && strings.Trim(d.Axes, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") == ""
	var outer []axis
	for i, length := range d.Shape {
		outer = append(outer, axis{name: 'Q', length: length})
		if named {
			outer[i].name = d.Axes[i]
		}
	}
	own := p.ownAxes()
	for i, a := range slices.Backward(own) {
		for len(outer) > 0 && outer[len(outer)-1].length == 1 && a.length != 1 {
			outer = outer[:len(outer)-1]
		}
		last := len(outer) - 1
		if last < 0 || last >= mostAxes || outer[last].length != a.length {
			return nil, nil
		}
		if outer[last].name != 'Q' {
			own[i].name = outer[last].name
		}
		outer = outer[:last]
	}
	s, err := newStack(p, outer)
	if err != nil {
		return nil, err
	}
	copy(s.axes[len(outer):], own)
	s.followed, s.truncated = true, d.Truncated
	return s, nil
}
