package main

const version = "0.1.0"

func versionText() string { return program + " " + version }
