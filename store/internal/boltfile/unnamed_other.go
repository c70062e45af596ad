//go:build !linux

package boltfile

import (
	"errors"
	"os"
)

// Only Linux has files without names.
func openUnnamed(string) (file *os.File, path string) { return nil, "" }

func linkUnnamed(string, string) error { return errors.ErrUnsupported }
