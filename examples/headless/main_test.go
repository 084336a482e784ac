package main

func Example() {
	main()
	// Output: entity 0.1 explodes in frame 90
}
