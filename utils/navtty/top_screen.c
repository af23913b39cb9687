// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <curses.h>
#include <errno.h>
#include <langinfo.h>
#include <limits.h>
#include <locale.h>
#include <math.h>
#include <string.h>

#include "top_screen.h"

#define TEXT_COLUMNS	80
#define TEXT_SIZE	512
#define BAR_LEVELS	8

struct screen_terminal {
	FILE *keyboard;
	SCREEN *curses;
	bool unicode;
};

/* The words say it all, so a terminal without colour loses nothing. */
static const struct {
	short colour;
	attr_t attributes;
} styles[STYLES] = {
	[STYLE_PLAIN] = { -1, A_NORMAL },
	[STYLE_GOOD] = { COLOR_GREEN, A_NORMAL },
	[STYLE_WARNING] = { COLOR_YELLOW, A_BOLD },
	[STYLE_BAD] = { COLOR_RED, A_BOLD },
	[STYLE_VALUE] = { COLOR_CYAN, A_NORMAL },
	[STYLE_BOLD] = { -1, A_BOLD },
	[STYLE_BAR] = { -1, A_REVERSE },
};

void history_add(struct history *history, double value)
{
	history->values[history->count++ % HISTORY_SIZE] = value;
}

static void set_up_curses(struct screen_terminal *terminal)
{
	terminal->unicode = !strcmp(nl_langinfo(CODESET), "UTF-8");
	cbreak();
	noecho();
	curs_set(0);
	keypad(stdscr, true);
	nodelay(stdscr, true);
	if (!has_colors() || getenv("NO_COLOR") || start_color() != OK ||
	    use_default_colors() != OK)
		return;
	for (int style = 1; style < STYLES; style++)
		init_pair((short)style, styles[style].colour, -1);
}

int screen_open(struct screen *screen)
{
	struct screen_terminal *terminal = calloc(1, sizeof(*terminal));

	if (!terminal)
		return failure("out of memory");
	screen->terminal = terminal;
	terminal->keyboard = fopen("/dev/tty", "re");
	if (!terminal->keyboard)
		return failure("cannot read the keyboard: %s; try --once", strerror(errno));
	setlocale(LC_CTYPE, "");
	terminal->curses = newterm(NULL, stdout, terminal->keyboard);
	if (!terminal->curses)
		return failure("the terminal's type is not known: set TERM, or try --once");
	set_up_curses(terminal);
	return 0;
}

void screen_close(struct screen *screen)
{
	struct screen_terminal *terminal = screen->terminal;

	if (!terminal)
		return;
	if (terminal->curses) {
		endwin();
		delscreen(terminal->curses);
	}
	if (terminal->keyboard)
		fclose(terminal->keyboard);
	free(terminal);
	screen->terminal = NULL;
}

int screen_get_fd(const struct screen *screen)
{
	return screen->terminal ? fileno(screen->terminal->keyboard) : -1;
}

enum key screen_read_key(struct screen *screen)
{
	switch (screen->terminal ? getch() : ERR) {
	case ERR:
		return PRESSED_NOTHING;
	case 'q':
	case 'Q':
		return PRESSED_QUIT;
	case KEY_UP:
	case 'k':
		return PRESSED_UP;
	case KEY_DOWN:
	case 'j':
		return PRESSED_DOWN;
	case 'a':
		return PRESSED_ACKNOWLEDGE;
	default:
		return PRESSED_OTHER;
	}
}

void screen_begin(struct screen *screen)
{
	screen->row = 0;
	screen->column = 0;
	screen->rows = screen->terminal ? LINES : INT_MAX;
	screen->columns = screen->terminal ? COLS : TEXT_COLUMNS;
	if (screen->terminal)
		erase();
}

/* @glyph fills one column. */
static void put_glyph(struct screen *screen, enum style style, const char *glyph)
{
	if (screen->column >= screen->columns || screen->row >= screen->rows)
		return;
	if (screen->terminal) {
		attrset(styles[style].attributes | COLOR_PAIR(style));
		mvaddstr(screen->row, screen->column, glyph);
	} else if (*glyph == ' ') {
		screen->blanks++;
	} else {
		printf("%*s%s", screen->blanks, "", glyph);
		screen->blanks = 0;
	}
	screen->column++;
}

void screen_put(struct screen *screen, enum style style, const char *format, ...)
{
	char text[TEXT_SIZE];
	va_list args;

	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	for (const char *at = text; *at; at++) {
		const char glyph[] = { *at, '\0' };

		put_glyph(screen, style, *at >= ' ' && *at <= '~' ? glyph : "?");
	}
}

void screen_pad(struct screen *screen, enum style style, int column)
{
	for (int i = screen->column; i < column; i++)
		put_glyph(screen, style, " ");
}

void screen_end_line(struct screen *screen)
{
	if (!screen->terminal)
		putchar('\n');
	screen->row++;
	screen->column = 0;
	screen->blanks = 0;
}

void screen_show(struct screen *screen)
{
	if (screen->terminal)
		refresh();
}

double screen_trace(struct screen *screen, const struct history *history, int width,
		    double least_size)
{
	static const char *const bars[][BAR_LEVELS] = {
		{ "_", "_", ".", "-", "-", "'", "^", "^" },
		{ "\u2581", "\u2582", "\u2583", "\u2584", "\u2585", "\u2586", "\u2587", "\u2588" },
	};
	size_t shown = (size_t)fmax(0, fmin(width, HISTORY_SIZE));
	size_t first = history->count > shown ? history->count - shown : 0;
	bool unicode = screen->terminal && screen->terminal->unicode;
	int end = screen->column + (int)shown;
	double size = least_size;

	for (size_t i = first; i < history->count; i++)
		size = fmax(size, fabs(history->values[i % HISTORY_SIZE]));
	for (size_t i = first; i < history->count; i++) {
		double share = (history->values[i % HISTORY_SIZE] / size + 1) / 2;

		put_glyph(screen, STYLE_VALUE, isnan(share) ? " " :
			  bars[unicode][(int)fmin(share * BAR_LEVELS, BAR_LEVELS - 1)]);
	}
	screen_pad(screen, STYLE_PLAIN, end);
	return size;
}
