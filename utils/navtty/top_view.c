// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The screen, from top to bottom. It is laid out for 80x24, and uses more if there is more. */
#include <inttypes.h>
#include <math.h>
#include <string.h>
#include <time.h>

#include "top.h"

#define HEAD_ROWS		5
#define DETAIL_ROWS		(3 + TRACED)
#define FIGURE_COLUMNS		41	/* of a port's line, after its name and formats */
#define NAME_COLUMNS		15
#define TRACE_COLUMN		8
#define TRACE_NOTE_COLUMNS	24
#define BUSY_LINE_PERCENT	90
#define PATIENCE_NS		(3 * SECOND_NS)

static const struct shown_value {
	int quantity;
	const char *label;
	int width;
	int decimals;
	int company;	/* columns for the next value, without which it is no use */
} shown_values[] = {
	{ NAVTTY_Q_HEADING_DEG, "hdg", 6, 2 },
	{ NAVTTY_Q_ROLL_DEG, "roll", 6, 2 },
	{ NAVTTY_Q_PITCH_DEG, "pitch", 6, 2 },
	{ NAVTTY_Q_HEAVE_UP_M, "heave", 5, 2 },
	{ NAVTTY_Q_LAT_DEG, "lat", 9, 6, 17 },
	{ NAVTTY_Q_LON_DEG, "lon", 9, 6 },
	{ NAVTTY_Q_COURSE_DEG, "cog", 5, 1 },
	{ NAVTTY_Q_SPEED_MPS, "m/s", 5, 2 },
	{ NAVTTY_Q_SATELLITES, "sats", 2, 0 },
	{ NAVTTY_Q_HEADING_MAGNETIC_DEG, "magnetic", 5, 1 },
	{ NAVTTY_Q_VELOCITY_X_MPS, "ahead", 5, 2 },
	{ NAVTTY_Q_VELOCITY_Y_MPS, "starboard", 5, 2 },
	{ NAVTTY_Q_DEPTH_M, "depth", 5, 2 },
	{ NAVTTY_Q_WATER_DEPTH_M, "seabed", 5, 2 },
	{ NAVTTY_Q_WATER_VELOCITY_X_MPS, "log", 5, 2 },
	{ NAVTTY_Q_SOUND_SPEED_MPS, "sound", 6, 1 },
	{ NAVTTY_Q_PRESSURE_KPA, "kPa", 6, 1 },
};

struct short_text {
	char text[24];
};

static struct short_text duration(double nanoseconds)
{
	static const struct {
		double from_ns;
		const char *unit;
	} units[] = { { 36e11, "h" }, { 6e10, "min" }, { 1e9, "s" }, { 1e6, "ms" }, { 1e3, "us" } };
	struct short_text result;
	size_t i = 0;
	double value;

	while (i < ARRAY_SIZE(units) - 1 && fabs(nanoseconds) < units[i].from_ns)
		i++;
	value = nanoseconds / units[i].from_ns;
	snprintf(result.text, sizeof(result.text), "%.*f %s", fabs(value) < 9.95, value,
		 units[i].unit);
	return result;
}

static void draw_title(struct screen *screen, const struct watch *watch)
{
	const char *keys = watch->has_daemon ? "a acknowledge  up/down port  q quit " :
					       "up/down port  q quit ";
	time_t seconds = watch->utc_ns / SECOND_NS;
	char now[32] = "";
	struct tm parts;

	if (watch->utc_ns && gmtime_r(&seconds, &parts))
		strftime(now, sizeof(now), "%F %T UTC", &parts);
	screen_put(screen, STYLE_BAR, " navtty top   %s", now);
	if (screen->terminal) {
		screen_pad(screen, STYLE_BAR, screen->columns - (int)strlen(keys));
		screen_put(screen, STYLE_BAR, "%s", keys);
	}
	screen_end_line(screen);
}

static void draw_clock(struct screen *screen, const struct watch *watch)
{
	const struct navtty_clock_status *clock = &watch->clock;
	const char *reason = navtty_clock_reason_text((int)clock->reason);
	bool locked = clock->state == NAVTTY_CLOCK_LOCKED;

	screen_put(screen, STYLE_BOLD, " Clock  ");
	screen_put(screen, locked ? STYLE_GOOD : STYLE_WARNING, "%s",
		   navtty_clock_state_name((int)clock->state) ?: "?");
	if (clock->state != NAVTTY_CLOCK_NONE &&
	    clock->uncertainty_ns != NAVTTY_UNCERTAINTY_UNKNOWN)
		screen_put(screen, STYLE_PLAIN, ", within %s",
			   duration(clock->uncertainty_ns).text);
	if (locked && watch->has_clock_status)
		screen_put(screen, STYLE_PLAIN, ", host %+.2f ppm, %u pulses, %u glitches",
			   (double)clock->frequency_ppb / 1000, clock->pulses, clock->glitches);
	else if (watch->has_clock_status && reason)
		screen_put(screen, STYLE_PLAIN, ": %s", reason);
	screen_end_line(screen);

	screen_put(screen, STYLE_BOLD, " Pulse  ");
	if (watch->pulse_offsets_us.count) {
		double size_us = screen_trace(screen, &watch->pulse_offsets_us,
					      screen->columns - TRACE_COLUMN - TRACE_NOTE_COLUMNS,
					      1);

		screen_put(screen, STYLE_PLAIN, " %8s  +/-%s",
			   duration((double)clock->pulse_offset_ns).text,
			   duration(size_us * 1000).text);
	} else {
		screen_put(screen, STYLE_PLAIN, "none seen");
	}
	screen_end_line(screen);
}

static enum style health_style(int health)
{
	if (health < 0 || health == NAVTTY_HEALTH_INVALID)
		return STYLE_BAD;
	if (health == NAVTTY_HEALTH_UNKNOWN)
		return STYLE_PLAIN;
	return health == NAVTTY_HEALTH_OK ? STYLE_GOOD : STYLE_WARNING;
}

static const char *health_word(const struct port *port, int health)
{
	if (*port->feed->fault || (port->feed->live && !port->feed->source && health < 0))
		return "closed";
	if (health < 0)
		return port->frames || !port->errors ? "silent" : "noise";
	return navtty_health_name(health);
}

static double load_percent(const struct watch *watch, const struct port *port)
{
	const struct navtty_line *line = &port->line;
	int bits = 1 + line->data_bits + (line->parity != 'N') + line->stop_bits;

	if (!line->baud || !port->timed)
		return NAN;
	return 100 * meter_rate(&port->bytes, watch->now_ns) * bits / line->baud;
}

static int format_columns(const struct screen *screen)
{
	return (int)fmax(screen->columns - NAME_COLUMNS - FIGURE_COLUMNS - 2, 4);
}

/* Returns the rate of the most frequent. */
static double draw_formats(struct screen *screen, const struct watch *watch,
			   const struct port *port)
{
	int end = screen->column + format_columns(screen);
	double fastest_hz = 0;
	size_t shown = 0;

	for (size_t i = 0; i < port->format_count; i++) {
		const char *name = navtty_format_name(port->formats[i].format) ?: "?";
		int room = end - screen->column - (i + 1 < port->format_count ? 4 : 1);

		fastest_hz = fmax(fastest_hz, meter_rate(&port->formats[i].frames, watch->now_ns));
		if (shown == i && (!i || (int)strlen(name) <= room)) {
			screen_put(screen, STYLE_PLAIN, "%.*s ", room, name);
			shown++;
		}
	}
	if (shown < port->format_count)
		screen_put(screen, STYLE_PLAIN, "+%zu", port->format_count - shown);
	screen_pad(screen, STYLE_PLAIN, end);
	return fastest_hz;
}

static void draw_port(struct screen *screen, const struct watch *watch, const struct port *port,
		      bool selected)
{
	double load = load_percent(watch, port);
	uint64_t errors = port->errors + port->lost_records;
	int health = port_health(watch, port);
	double rate_hz;

	screen_put(screen, STYLE_BOLD, "%c%-*.*s ", selected ? '>' : ' ', NAME_COLUMNS,
		   NAME_COLUMNS, port->name);
	rate_hz = draw_formats(screen, watch, port);
	if (port->timed)
		screen_put(screen, STYLE_PLAIN, "%6.1f Hz", rate_hz);
	else
		screen_put(screen, STYLE_PLAIN, "%9s", "-");
	if (isnan(load))
		screen_put(screen, STYLE_PLAIN, "%6s", "-");
	else
		screen_put(screen, load > BUSY_LINE_PERCENT ? STYLE_WARNING : STYLE_PLAIN,
			   "%4.0f %%", load);
	screen_put(screen, errors ? STYLE_WARNING : STYLE_PLAIN, "%7" PRIu64, errors);
	screen_put(screen, STYLE_PLAIN, "%8s  ", port->timed && port->frames ?
		   duration(fmax(1e6, (double)(watch->now_ns - port->frame_ns))).text : "-");
	screen_put(screen, health_style(health), "%s", health_word(port, health));
	screen_end_line(screen);
}

static void draw_values(struct screen *screen, const struct watch *watch, const struct port *port)
{
	const struct navtty_record *values = port_values(watch, port);

	screen_put(screen, STYLE_PLAIN, " ");
	if (*port->feed->fault)
		screen_put(screen, STYLE_WARNING, "  %s", port->feed->fault);
	else if (!port->frames && port->errors && port->feed->source)
		screen_put(screen, STYLE_WARNING, "  %s",
			   navtty_source_diagnose(port->feed->source) ?: "");
	for (size_t i = 0; values && i < ARRAY_SIZE(shown_values); i++) {
		const struct shown_value *shown = &shown_values[i];
		char text[32];
		double value;

		if (!navtty_record_get(values, shown->quantity, &value))
			continue;
		snprintf(text, sizeof(text), "%*.*f", shown->width, shown->decimals, value);
		/* Half a number would be a wrong one. */
		if (screen->column + (int)(strlen(shown->label) + strlen(text)) + 3 +
		    shown->company > screen->columns)
			break;
		screen_put(screen, STYLE_PLAIN, "  %s ", shown->label);
		screen_put(screen, STYLE_VALUE, "%s", text);
	}
	screen_end_line(screen);
}

/* When rows are short only the selected port shows its values, and then the list scrolls. */
static void draw_ports(struct screen *screen, const struct watch *watch, int rows)
{
	bool all_values = (size_t)rows >= 2 * watch->port_count;
	size_t room = all_values ? watch->port_count : (size_t)fmax(rows - 1, 1);
	size_t first = watch->selected >= room ? watch->selected - room + 1 : 0;
	char title[NAME_SIZE] = "PORT";

	if (room < watch->port_count)
		snprintf(title, sizeof(title), "PORT %zu/%zu", watch->selected + 1,
			 watch->port_count);
	screen_put(screen, STYLE_BAR, " %-*s %-*s%9s%6s%7s%8s  HEALTH", NAME_COLUMNS, title,
		   format_columns(screen), "FORMAT", "RATE", "LOAD", "ERRORS", "AGE");
	screen_pad(screen, STYLE_BAR, screen->columns);
	screen_end_line(screen);
	for (size_t i = first; i < watch->port_count && i < first + room; i++) {
		draw_port(screen, watch, watch->ports[i], screen->terminal && i == watch->selected);
		if (all_values || i == watch->selected)
			draw_values(screen, watch, watch->ports[i]);
	}
}

static bool has_values(const struct history *history)
{
	for (size_t i = 0; i < history->count && i < HISTORY_SIZE; i++)
		if (!isnan(history->values[i]))
			return true;
	return false;
}

static void draw_detail(struct screen *screen, const struct port *port)
{
	static const char *const labels[TRACED] = { "roll", "pitch", "heave" };
	static const char *const units[TRACED] = { "deg", "deg", "m" };

	screen_end_line(screen);
	screen_put(screen, STYLE_BOLD, " %s: ", port->name);
	if (port->line.baud)
		screen_put(screen, STYLE_PLAIN, "%u %u%c%u, ", port->line.baud,
			   port->line.data_bits, port->line.parity, port->line.stop_bits);
	screen_put(screen, STYLE_PLAIN, "%" PRIu64 " frames, %" PRIu64 " bytes rejected",
		   port->frames, port->rejected_bytes);
	if (port->stamp_source != NAVTTY_STAMP_NONE)
		screen_put(screen, STYLE_PLAIN, ", %s stamps",
			   navtty_stamp_source_name(port->stamp_source) ?: "?");
	screen_end_line(screen);
	if (*port->assumption) {
		screen_put(screen, STYLE_WARNING, " %.*s", (int)strcspn(port->assumption, ";"),
			   port->assumption);
		screen_end_line(screen);
	}
	for (int i = 0; i < TRACED; i++) {
		double size;

		if (!has_values(&port->traces[i]))
			continue;
		screen_put(screen, STYLE_PLAIN, " %-*s", TRACE_COLUMN - 1, labels[i]);
		size = screen_trace(screen, &port->traces[i],
				    screen->columns - TRACE_COLUMN - TRACE_NOTE_COLUMNS, 0.1);
		screen_put(screen, STYLE_PLAIN, "  +/-%.1f %s", size, units[i]);
		screen_end_line(screen);
	}
}

/* Counts the alerts, and draws them if it has a screen */
struct alert_list {
	struct screen *screen;
	int count;
};

static void list_alert(struct alert_list *list, bool urgent, const char *where, const char *state,
		       const char *text)
{
	list->count++;
	if (!list->screen)
		return;
	screen_put(list->screen, urgent ? STYLE_BAD : STYLE_WARNING, " %-*.*s %-15s", NAME_COLUMNS,
		   NAME_COLUMNS, where, state);
	screen_put(list->screen, STYLE_PLAIN, "%s", text);
	screen_end_line(list->screen);
}

/* The daemon raises these itself. */
static void list_own_findings(struct alert_list *list, const struct watch *watch)
{
	if (watch->was_locked && watch->clock.state != NAVTTY_CLOCK_LOCKED)
		list_alert(list, true, "clock", "seen here", "The clock has lost its lock");
	for (size_t i = 0; i < watch->port_count; i++) {
		const struct port *port = watch->ports[i];
		int health = port_health(watch, port);

		if (health == NAVTTY_HEALTH_INVALID)
			list_alert(list, true, port->name, "seen here",
				   "The data is marked invalid");
		else if (health < 0 &&
			 (port->frames || watch->now_ns - port->frame_ns > PATIENCE_NS))
			list_alert(list, true, port->name, "seen here", "No valid frame is coming");
	}
}

static int list_alerts(struct screen *screen, const struct watch *watch)
{
	struct alert_list list = { .screen = screen };

	for (size_t i = 0; i < watch->notice_count; i++) {
		const struct notice *notice = &watch->notices[i];
		char text[NAME_SIZE + 16];

		snprintf(text, sizeof(text), notice->identifier ? "%s (%d)" : "%s", notice->text,
			 notice->identifier);
		list_alert(&list, notice->unacknowledged,
			   notice->port ? notice->port->name : "navttyd",
			   notice->state, text);
	}
	if (!watch->has_daemon)
		list_own_findings(&list, watch);
	for (unsigned int left = watch->clock.warnings; left; left &= left - 1)
		list_alert(&list, false, "clock", "warning",
			   navtty_clock_warning_text(left & -left) ?: "?");
	return list.count;
}

void draw_watch(struct screen *screen, const struct watch *watch)
{
	int alerts = list_alerts(NULL, watch);
	int alerts_row;

	screen_begin(screen);
	alerts_row = screen->rows - 1 - (int)fmin(alerts, screen->rows / 4.0);
	draw_title(screen, watch);
	draw_clock(screen, watch);
	screen_end_line(screen);
	draw_ports(screen, watch, alerts_row - HEAD_ROWS);
	if (!screen->terminal)
		screen_end_line(screen);
	else if (watch->port_count && screen->row + DETAIL_ROWS <= alerts_row)
		draw_detail(screen, watch->ports[watch->selected]);
	if (screen->terminal)
		screen->row = alerts_row;
	if (alerts)
		screen_put(screen, STYLE_BAR, " ALERTS: %d", alerts);
	else
		screen_put(screen, STYLE_BAR, " No alerts");
	screen_pad(screen, STYLE_BAR, screen->columns);
	screen_end_line(screen);
	list_alerts(screen, watch);
	screen_show(screen);
}
