package tiff

// mostMarks bounds the memory of a chain.
const mostMarks = 4096

// A chain finds the directory of a page by its number. Each directory names only the next, so the chain
// keeps the offsets of evenly spaced pages, and walks on from the nearest.
type chain struct {
	*container
	// keepsAll makes pages of thumbnails and masks too. Otherwise they are passed over, and counted in passed.
	keepsAll bool
	passed   int

	pages int   // those whose directories are whole
	fault error // what keeps the directory after them from being read, if there is one

	marks   []uint64 // the offsets of the pages 0, spacing, 2·spacing…
	spacing int
	last    *directory // the one that was asked for last, which is that of the page lastAt
	lastAt  int
}

// walk goes through all directories. It fails only if they form a loop; other damage ends the chain, and is its fault.
func (c *chain) walk(offset uint64) error {
	c.spacing = 1
	// Brent's way to find a loop: remember the directories 1, 2, 4, 8… and look out for the latest.
	var remembered, bytes uint64
	for steps := 1; offset != 0; steps++ {
		if offset == remembered || bytes > uint64(c.Size()) {
			return fault("its directories form a loop, or lie over one another")
		}
		if steps&(steps-1) == 0 {
			remembered = offset
		}
		d, err := c.readDirectory(offset)
		if err != nil {
			c.fault = err
			return nil
		}
		if c.isPage(d) {
			c.add(offset)
		} else {
			c.passed++
		}
		offset, bytes = d.next, bytes+uint64(len(d.entries))
	}
	return nil
}

func (c *chain) isPage(d *directory) bool {
	const reduced, mask, oldReduced = 1, 4, 2
	return c.keepsAll || d.number(tagNewSubfileType, 0)&(reduced|mask) == 0 && d.number(tagSubfileType, 0) != oldReduced
}

func (c *chain) add(offset uint64) {
	if c.pages == mostMarks*c.spacing {
		for i := range mostMarks / 2 {
			c.marks[i] = c.marks[2*i]
		}
		c.marks, c.spacing = c.marks[:mostMarks/2], 2*c.spacing
	}
	if c.pages%c.spacing == 0 {
		c.marks = append(c.marks, offset)
	}
	c.pages++
}

// directory returns that of a page.
func (c *chain) directory(page int) (d *directory, err error) {
	if page >= c.pages {
		if c.fault != nil {
			return nil, c.fault
		}
		return nil, fault("the file's description claims this page, and the file has no such page")
	}
	d, at := c.last, c.lastAt
	if marked := page - page%c.spacing; d == nil || at > page || at < marked {
		at = marked
		d, err = c.readDirectory(c.marks[page/c.spacing])
	}
	for err == nil && at < page {
		if d, err = c.readDirectory(d.next); err == nil && c.isPage(d) {
			at++
		}
	}
	c.last, c.lastAt = d, at
	return d, err
}
