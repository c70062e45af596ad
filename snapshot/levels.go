package snapshot

import "math"

// levels codes the values of images. A camera gives whole numbers in a narrow range, which take one or two
// bytes each here, and are far quicker to compress than their 64 bits. Any others are coded as reals.
func (c *codec) levels(values *[]float64) {
	width, lowest := narrowRange(*values)
	c.int(&width)
	if width == 0 {
		c.reals(values)
		return
	}
	if !c.require(width <= 2, "has values of an unknown width") {
		return
	}
	c.float64(&lowest)
	planes, absent := make([]column, width), 1<<(8*width)-1
	for k := range planes {
		if !c.reading() {
			planes[k].bytes = make([]byte, len(*values))
			for i, value := range *values {
				level := absent
				if !math.IsNaN(value) {
					level = int(value - lowest)
				}
				planes[k].bytes[i] = byte(level >> (8 * k))
			}
		}
		c.columns(&planes[k])
	}
	low, high := planes[0].bytes, planes[width-1].bytes
	if !c.reading() || !c.require(len(low) == len(high), "has a column of the wrong length") || c.err != nil {
		return
	}
	*values = make([]float64, len(low))
	for i := range low {
		if level := (int(low[i]) | int(high[i])<<8) & absent; level == absent {
			(*values)[i] = math.NaN()
		} else {
			(*values)[i] = lowest + float64(level)
		}
	}
}

// narrowRange returns the bytes that each value takes as its distance from the lowest, or 0 if two are not
// enough to bring all back exactly. The highest distance of each width is kept for NaN.
func narrowRange(values []float64) (width int, lowest float64) {
	low, high := int32(math.MaxInt32), int32(math.MinInt32)
	for _, value := range values {
		if math.Abs(value) < 1<<30 && math.Float64bits(float64(int32(value))) == math.Float64bits(value) { // -0 is not whole.
			low, high = min(low, int32(value)), max(high, int32(value))
		} else if !math.IsNaN(value) {
			return 0, 0
		}
	}
	switch span := int64(high) - int64(low); {
	case span < 0 || span >= math.MaxUint16:
		return 0, 0
	case span >= math.MaxUint8:
		return 2, float64(low)
	default:
		return 1, float64(low)
	}
}
