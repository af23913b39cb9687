// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <math.h>
#include <string.h>

#include "settings.h"

#define THIS_PORT	(-1)

static int parse_milliseconds(const char *option, const char *text, int64_t least, int64_t most,
			      double per_ms, int64_t *value)
{
	double ms;
	int status = parse_decimal(option, text, (double)least / per_ms, (double)most / per_ms,
				   &ms);

	*value = status ? 0 : llround(ms * per_ms);
	return status;
}

static int parse_switch(const char *option, const char *text, int64_t *value)
{
	*value = !strcmp(text, "yes");
	return *value || !strcmp(text, "no") ? 0 : usage_error("%s takes yes or no", option);
}

static int parse_port(struct settings *settings, const char *option, const char *text,
		      int64_t *value)
{
	if (!strcmp(text, "this")) {
		*value = THIS_PORT;
		settings->of_port = true;
		return 0;
	}
	*value = NAVTTY_PORT_ANY;
	if (!strcmp(text, "any"))
		return 0;
	return parse_whole(option, text, 0, NAVTTY_PORT_EXTERNAL - 1, value);
}

static bool is_of_clock(int attribute)
{
	return attribute == NAVTTY_A_PPS_MODE || attribute == NAVTTY_A_PULSE_PORT ||
	       attribute == NAVTTY_A_SENTENCE_PORT || attribute == NAVTTY_A_CORRECT_ROLLOVER;
}

static int parse_value(struct settings *settings, int attribute, const char *text, int64_t *value)
{
	switch (attribute) {
	case NAVTTY_A_LATENCY_NS:
		return parse_milliseconds("--latency", text, -NAVTTY_LATENCY_NS_MAX,
					  NAVTTY_LATENCY_NS_MAX, 1e6, value);
	case NAVTTY_A_TIMER_US:
		return parse_milliseconds("--usb-timer", text, 1, NAVTTY_TIMER_US_MAX, 1e3, value);
	case NAVTTY_A_IDLE_MS:
		return parse_whole("--idle", text, NAVTTY_IDLE_MS_MIN, NAVTTY_IDLE_MS_MAX, value);
	case NAVTTY_A_FIFO_TRIGGER:
		return parse_whole("--fifo-trigger", text, 1, NAVTTY_FIFO_TRIGGER_MAX, value);
	case NAVTTY_A_INTERRUPT_STAMPS:
		return parse_switch("--interrupt-stamps", text, value);
	case NAVTTY_A_CORRECT_ROLLOVER:
		return parse_switch("--correct-rollover", text, value);
	case NAVTTY_A_PULSE_PORT:
		return parse_port(settings, "--pulse-port", text, value);
	case NAVTTY_A_SENTENCE_PORT:
		return parse_port(settings, "--sentence-port", text, value);
	default:
		*value = navtty_pps_mode_by_name(text);
		return *value < 0 ? usage_error("%s", navtty_last_error()) : 0;
	}
}

int settings_option(struct settings *settings, int option, const char *argument)
{
	int attribute = option - SETTING(UNSPEC);

	if (option == 'f') {
		settings->of_port = true;
		return add_format(settings->formats, argument);
	}
	if (option == OPTION_PPS) {
		settings->of_clock = true;
		settings->pps_device = argument;
		return 0;
	}
	if (attribute <= 0)
		return bad_option();
	settings->given[attribute] = true;
	settings->of_clock |= is_of_clock(attribute);
	settings->of_port |= !is_of_clock(attribute);
	if (settings->given[NAVTTY_A_FIFO_TRIGGER] && settings->given[NAVTTY_A_TIMER_US])
		return usage_error("a port has a FIFO trigger or a USB timer, not both");
	return parse_value(settings, attribute, argument, &settings->value[attribute]);
}

static int apply_one(struct settings *settings, struct navtty_source *port, int attribute)
{
	int64_t value = settings->value[attribute];

	if (!is_of_clock(attribute))
		return navtty_source_set(port, attribute, value);
	return navtty_clock_set(settings->clock, attribute,
				value == THIS_PORT ? navtty_source_get_port(port) : value);
}

int settings_apply(struct settings *settings, struct navtty_source *port)
{
	if (settings->of_clock) {
		settings->clock = navtty_clock_open();
		if (!settings->clock)
			return library_failure();
	}
	for (int attribute = 0; attribute <= NAVTTY_A_MAX; attribute++)
		if (settings->given[attribute] && apply_one(settings, port, attribute))
			return library_failure();
	if (settings->pps_device && navtty_clock_relay(settings->clock, settings->pps_device))
		return library_failure();
	return 0;
}
