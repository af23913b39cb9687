/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The options of attach and set, which change a port of the module or its clock. */
#ifndef NAVTTY_UTILS_SETTINGS_H
#define NAVTTY_UTILS_SETTINGS_H

#include "reading.h"

/* An option that sets an attribute is numbered after it. */
#define SETTING(attribute)	(512 + NAVTTY_A_##attribute)
#define OPTION_PPS		SETTING(PULSE_STAMP_NS)

#define SETTINGS_LONG_OPTIONS \
	{ "format", required_argument, NULL, 'f' }, \
	{ "latency", required_argument, NULL, SETTING(LATENCY_NS) }, \
	{ "fifo-trigger", required_argument, NULL, SETTING(FIFO_TRIGGER) }, \
	{ "usb-timer", required_argument, NULL, SETTING(TIMER_US) }, \
	{ "idle", required_argument, NULL, SETTING(IDLE_MS) }, \
	{ "interrupt-stamps", required_argument, NULL, SETTING(INTERRUPT_STAMPS) }, \
	{ "pps-mode", required_argument, NULL, SETTING(PPS_MODE) }, \
	{ "pulse-port", required_argument, NULL, SETTING(PULSE_PORT) }, \
	{ "sentence-port", required_argument, NULL, SETTING(SENTENCE_PORT) }, \
	{ "correct-rollover", required_argument, NULL, SETTING(CORRECT_ROLLOVER) }, \
	{ "pps", required_argument, NULL, OPTION_PPS }

#define SETTINGS_USAGE \
	"The port:\n" \
	"  -f, --format FORMAT        NAME[,option=value...] or auto; may be repeated\n" \
	"      --latency MS           the sensor's data is this old when it is sent\n" \
	"      --fifo-trigger BYTES   say when the UART interrupts, if its driver does not\n" \
	"      --usb-timer MS         or how long a USB adapter holds bytes back\n" \
	"      --idle MS              the silence that ends an unfinished frame\n" \
	"      --interrupt-stamps yes|no\n" \
	"The clock, which all ports share:\n" \
	"      --pps-mode MODE        rising-then-sentence (default), falling-then-sentence,\n" \
	"                             sentence-then-rising or sentence-then-falling\n" \
	"      --pulse-port N|this|any     whose DCD has the pulse\n" \
	"      --sentence-port N|this|any  whose time sentences name it\n" \
	"      --correct-rollover yes|no   move a date that is 1024 weeks out\n" \
	"      --pps DEVICE           relay the pulses of a /dev/ppsN, for as long as this runs\n"

struct settings {
	char formats[FORMATS_SIZE];
	const char *pps_device;
	bool given[NAVTTY_A_MAX + 1];
	int64_t value[NAVTTY_A_MAX + 1];
	bool of_port;
	bool of_clock;
	struct navtty_clock *clock;	/* the caller closes it, which ends the relay */
};

/* Both return 0 or an exit status. @port is NULL if no setting is of a port. */
int settings_option(struct settings *settings, int option, const char *argument);
int settings_apply(struct settings *settings, struct navtty_source *port);

#endif /* NAVTTY_UTILS_SETTINGS_H */
