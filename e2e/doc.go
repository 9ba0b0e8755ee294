// Package e2e holds journeys through the real binary, in Chromium, on a real database. It has only tests.
//
// CHROMIUM names the browser if it is not on PATH. IRS_SCREENSHOTS names a folder in which to
// save a picture of each checked page, at desktop and phone width. TestPictures, given -pictures,
// takes the manual's pictures in docs/images.
package e2e
