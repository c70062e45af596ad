//go:build !linux

package kinetic

func preferHugePages([]byte) {}
