/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Lines of styled text, on a curses screen or as plain text on standard output. */
#ifndef NAVTTY_UTILS_TOP_SCREEN_H
#define NAVTTY_UTILS_TOP_SCREEN_H

#include "common.h"

#define HISTORY_SIZE	64

enum style {
	STYLE_PLAIN,
	STYLE_GOOD,
	STYLE_WARNING,
	STYLE_BAD,
	STYLE_VALUE,
	STYLE_BOLD,
	STYLE_BAR,
	STYLES,
};

enum key {
	PRESSED_NOTHING,
	PRESSED_QUIT,
	PRESSED_UP,
	PRESSED_DOWN,
	PRESSED_ACKNOWLEDGE,
	PRESSED_OTHER,
};

/* All zero is plain text. */
struct screen {
	struct screen_terminal *terminal;
	int rows;
	int columns;
	int row;
	int column;
	int blanks;	/* not yet printed, so that no line of plain text ends in them */
};

/* The latest values of something; NaN is a hole. */
struct history {
	double values[HISTORY_SIZE];
	size_t count;
};

void history_add(struct history *history, double value);

/* Keys come from the controlling terminal, so that standard input can be a source. */
int screen_open(struct screen *screen);
void screen_close(struct screen *screen);
int screen_get_fd(const struct screen *screen);
enum key screen_read_key(struct screen *screen);

/* What does not fit is cut off, and anything but printable ASCII becomes "?". */
void screen_begin(struct screen *screen);
__printf(3, 4) void screen_put(struct screen *screen, enum style style, const char *format, ...);
void screen_pad(struct screen *screen, enum style style, int column);
void screen_end_line(struct screen *screen);
void screen_show(struct screen *screen);

/* The last @width values as bars, from minus to plus the size that it returns */
double screen_trace(struct screen *screen, const struct history *history, int width,
		    double least_size);

#endif /* NAVTTY_UTILS_TOP_SCREEN_H */
