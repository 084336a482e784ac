//go:build !android && (amd64 || arm64)

package display

import "github.com/ebitengine/purego"

// hushDriver keeps ALSA from filling the terminal with complaints on a machine
// that has no sound card.
func hushDriver() {
	alsa, err := purego.Dlopen("libasound.so.2", purego.RTLD_LAZY)
	if err != nil {
		return
	}
	setHandler, err := purego.Dlsym(alsa, "snd_lib_error_set_handler")
	if err != nil {
		return
	}
	// Any C function that ignores its arguments and changes nothing will do as the handler.
	if doNothing, err := purego.Dlsym(alsa, "snd_asoundlib_version"); err == nil {
		purego.SyscallN(setHandler, doNothing)
	}
}
