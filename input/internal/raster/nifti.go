package raster

import (
	"encoding/binary"
	"errors"
	"io"
	"math"

	"github.com/vinestore/vinestore/input/internal/npy"
)

// NIfTISignatures are the sizes of the headers of NIfTI-1 and NIfTI-2, in both byte orders.
var NIfTISignatures = []string{"\x5c\x01\x00\x00", "\x00\x00\x01\x5c", "\x1c\x02\x00\x00", "\x00\x00\x02\x1c"}

// NibabelToNIfTI is a line of Python that saves any volume that nibabel reads as one NIfTI file.
const NibabelToNIfTI = `import nibabel; nibabel.save(nibabel.load(FILE), "volume.nii")`

// A niftiField is the place of a number in a header, and its type as NumPy spells it.
type niftiField struct {
	offset int
	code   string
}

// A niftiLayout says where a version of the format keeps the fields that are needed here.
type niftiLayout struct {
	size, magicAt                                   int
	magic                                           string // of a file that holds its own voxels
	dim, datatype, intent, offset, slope, intercept niftiField
}

var (
	nifti1 = niftiLayout{
		size: 348, magicAt: 344, magic: "n+1\x00",
		dim: niftiField{40, "i2"}, datatype: niftiField{70, "i2"}, intent: niftiField{68, "i2"},
		offset: niftiField{108, "f4"}, slope: niftiField{112, "f4"}, intercept: niftiField{116, "f4"},
	}
	nifti2 = niftiLayout{
		size: 540, magicAt: 4, magic: "n+2\x00",
		dim: niftiField{16, "i8"}, datatype: niftiField{12, "i2"}, intent: niftiField{504, "i4"},
		offset: niftiField{168, "i8"}, slope: niftiField{176, "f8"}, intercept: niftiField{184, "f8"},
	}
)

// niftiTypes has the real datatypes, by their codes.
var niftiTypes = map[int]string{2: "u1", 4: "i2", 8: "i4", 16: "f4", 64: "f8", 256: "i1", 512: "u2", 768: "u4", 1024: "i8", 1280: "u8"}

type niftiHeader struct {
	niftiLayout
	bytes []byte
	order string // < or >
}

// numbers returns the numbers that start at a field.
func (h *niftiHeader) numbers(field niftiField, count int) []float64 {
	decode, _ := npy.Decoder(h.order + field.code) // The layouts have only known types.
	numbers := make([]float64, count)
	decode(numbers, append([]byte(nil), h.bytes[field.offset:]...))
	return numbers
}

func (h *niftiHeader) number(field niftiField) float64 { return h.numbers(field, 1)[0] }

// ReadNIfTI streams the volumes of a NIfTI-1 or NIfTI-2 file. They have the values and the order of axes that
// nibabel's get_fdata gives.
func ReadNIfTI(f *File) error {
	h, err := f.readNIfTIHeader()
	if err != nil {
		return err
	}
	slope, intercept := h.number(h.slope), h.number(h.intercept)
	if slope == 0 || !isFinite(slope) {
		slope, intercept = 1, 0
	} else if !isFinite(intercept) {
		return f.Fail("its header scales the values with the scl_inter %v", intercept)
	}
	array, err := f.openVoxels(h)
	if err != nil {
		return err
	}
	defer func() { _ = array.Close() }() // Any temporary file is of no more use.
	shape, err := f.arrangeVoxels(array)
	if err != nil {
		return err
	}
	frames := array.Shape()[0]
	for range frames {
		values, err := array.Next(nil)
		if errors.Is(err, npy.ErrCut) {
			return f.Fail("the file ends before this frame does, and its header claims %d of %s", frames, shape)
		} else if err != nil {
			return err
		}
		if slope != 1 || intercept != 0 {
			for i, x := range values {
				values[i] = float64(x*slope) + intercept // The conversion keeps processors from fusing the two operations.
			}
		}
		if values, err = f.PickInterleaved(values, 1, Grey); err != nil {
			return err
		}
		if err := f.Emit(Frame{Shape: shape, Values: values, Alone: frames == 1}); err != nil {
			return err
		}
	}
	// Reading to the end also verifies the checksum of a compressed file.
	rest, err := io.Copy(io.Discard, f)
	if rest >= shape.Size() { // Some writers pad their files.
		f.Notes.Count(int(rest), "left %s after the last voxel unread; if those are more frames, the header claims too few", "byte")
	}
	return err
}

func isFinite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

func (f *File) readNIfTIHeader() (*niftiHeader, error) {
	h := &niftiHeader{niftiLayout: nifti1, bytes: make([]byte, nifti2.size), order: "<"}
	_, err := io.ReadFull(f, h.bytes[:nifti1.size])
	size := binary.LittleEndian.Uint32(h.bytes)
	if h.bytes[0] == 0 {
		h.order, size = ">", binary.BigEndian.Uint32(h.bytes)
	}
	if err == nil && int(size) == nifti2.size {
		h.niftiLayout = nifti2
		_, err = io.ReadFull(f, h.bytes[nifti1.size:])
	}
	const firstCIFTI, lastCIFTI = 3000, 3099 // intent codes
	switch intent := h.number(h.intent); {
	case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
		return nil, f.Fail("the file ends inside its NIfTI header")
	case err != nil:
		return nil, err
	case string(h.bytes[h.magicAt:][:len(h.magic)]) != h.magic:
		return nil, f.Fail("this is the header of a pair of .hdr and .img files (NIfTI or Analyze), which is not read%s",
			InPython(NibabelToNIfTI, f.Name, "import the result with {frames}"))
	case intent >= firstCIFTI && intent <= lastCIFTI:
		return nil, f.Fail("this is a CIFTI file, which holds no grid%s", InPython(
			`import nibabel, numpy; numpy.save("values.npy", nibabel.load(FILE).get_fdata())`, f.Name, "import the array with {frames} as signals, or as values on a graph"))
	}
	return h, nil
}

// openVoxels passes over the extensions, and starts on the array.
func (f *File) openVoxels(h *niftiHeader) (*npy.Array, error) {
	const mostAxes, extender = 7, 4 // The latter are the bytes that say whether there are extensions.
	dim := h.numbers(h.dim, 1+mostAxes)
	if dim[0] < 1 || dim[0] > mostAxes {
		return nil, f.Fail("its header claims %v axes, and NIfTI has from 1 to %d", dim[0], mostAxes)
	}
	shape := npy.Shape{1, 1} // A line of voxels is an image of one column.
	for axis, length := range dim[1 : 1+int(dim[0])] {
		if length < 1 || length > npy.MaxAxis {
			return nil, f.Fail("its header claims an axis of length %.0f", length)
		}
		if axis == len(shape) {
			shape = append(shape, 1)
		}
		shape[axis] = int(length)
	}
	datatype := int(h.number(h.datatype))
	if niftiTypes[datatype] == "" {
		return nil, f.refuseDatatype(datatype)
	}
	array, err := npy.Raw(f, h.order+niftiTypes[datatype], shape, true)
	if err != nil {
		return nil, f.Fail("%v", err)
	}
	offset := h.number(h.offset)
	if !(offset >= 0 && offset < 1<<53) {
		return nil, f.Fail("its header puts the voxels at the byte %v", offset)
	}
	// By the standard, an offset inside the header means that the voxels follow it at once.
	_, err = io.CopyN(io.Discard, f, max(int64(offset)-int64(h.size), extender))
	if errors.Is(err, io.EOF) {
		err = f.Fail("the file ends before its voxels start")
	}
	return array, err
}

func (f *File) refuseDatatype(datatype int) error {
	refuse := func(what, values string) error {
		line := `import nibabel, numpy; v = numpy.asarray(nibabel.load(FILE).dataobj); nibabel.save(nibabel.Nifti1Image(` + values + `, None), "volume.nii")`
		return f.Fail("its voxels are %s, which are not read%s", what, InPython(line, f.Name, "import the result with {frames}"))
	}
	switch datatype {
	case 32, 1792, 2048:
		return refuse("complex numbers", "abs(v)")
	case 128, 2304:
		return refuse("RGB colours", `.299 * v["R"] + .587 * v["G"] + .114 * v["B"]`)
	case 1536:
		return f.Fail("its voxels are floats of 128 bits, which are not read")
	}
	return f.Fail("its voxels have the NIfTI datatype %d, which is not read", datatype)
}

// arrangeVoxels makes time the first axis of the array, and returns the shape of a frame.
func (f *File) arrangeVoxels(array *npy.Array) (frame npy.Shape, err error) {
	claimed := array.Shape().String()
	switch {
	case f.TimeAxis.Given:
		err = f.MoveTimeFirst(array)
	case len(array.Shape()) > MostAxes:
		array.MoveFirst(MostAxes)
	default:
		array.Wrap()
	}
	frame = array.Shape()[1:]
	for len(frame) > MostAxes && frame[len(frame)-1] == 1 {
		frame = frame[:len(frame)-1]
	}
	switch {
	case err != nil:
		return nil, err
	case len(frame) > MostAxes || len(frame) < 2:
		return nil, f.Fail("its NIfTI array is %s, so a frame would be %s, and a grid has two or three axes", claimed, frame)
	}
	return frame, f.CheckShape(frame)
}
