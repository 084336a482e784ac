package content

import (
	"strconv"
	"strings"
	"sync"
)

// Controls returns the names that an action can be bound to. Keys are named as
// Ebitengine names them, by their place on a US keyboard.
var Controls = sync.OnceValue(func() []string {
	names := strings.Fields(`
		A B C D E F G H I J K L M N O P Q R S T U V W X Y Z
		ArrowLeft ArrowRight ArrowUp ArrowDown Space Enter Escape Tab Backspace
		Shift ShiftLeft ShiftRight Control ControlLeft ControlRight Alt AltLeft AltRight
		Insert Delete Home End PageUp PageDown Pause
		Backquote Backslash BracketLeft BracketRight Comma Equal Minus Period Quote Semicolon Slash
		NumpadAdd NumpadDecimal NumpadDivide NumpadEnter NumpadMultiply NumpadSubtract
		MouseLeft MouseMiddle MouseRight WheelUp WheelDown
		PadA PadB PadX PadY PadStart PadSelect PadLeft PadRight PadUp PadDown
		PadLeftShoulder PadRightShoulder PadLeftTrigger PadRightTrigger
		LeftStickLeft LeftStickRight LeftStickUp LeftStickDown
		RightStickLeft RightStickRight RightStickUp RightStickDown`)
	for digit := range 10 {
		names = append(names, "Digit"+strconv.Itoa(digit), "Numpad"+strconv.Itoa(digit))
	}
	for number := 1; number <= 12; number++ {
		names = append(names, "F"+strconv.Itoa(number))
	}
	return names
})
