/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What "navtty top" knows of the ports, the clock and the alerts. */
#ifndef NAVTTY_UTILS_TOP_H
#define NAVTTY_UTILS_TOP_H

#include "top_screen.h"

#define SECOND_NS		1000000000LL
#define PORTS_MAX		64
#define PORT_FORMATS_MAX	16
#define NOTICES_MAX		64
#define NAME_SIZE		64
#define TRACED			3

/* A rate over the last few seconds */
struct meter {
	struct mark {
		int64_t time_ns;
		uint64_t total;
	} older, newer, last;
};

/* One source; that of netlink or a recording has several ports. */
struct feed {
	char *name;
	struct navtty_source *source;	/* NULL once it has ended */
	bool live;
	char fault[128];		/* why navttyd cannot open the port */
};

struct port {
	const struct feed *feed;
	int number;
	bool spoken;		/* some record has come, so @number is its own */
	bool timed;
	char name[NAME_SIZE];
	struct navtty_line line;
	struct {
		int format;
		struct meter frames;
	} formats[PORT_FORMATS_MAX];
	size_t format_count;
	struct meter bytes;
	uint64_t frames;
	uint64_t errors;	/* runs of rejected bytes */
	uint64_t rejected_bytes;
	uint64_t lost_records;
	int64_t frame_ns;	/* of the last frame, or of the start */
	int stamp_source;
	char assumption[512];	/* the first that a frame was read with */
	struct navtty_vessel *vessel;	/* of this one sensor, for its fresh values */
	struct history traces[TRACED];
};

/* An alert, as a port or the daemon tells of it */
struct notice {
	const struct port *port;	/* NULL for the daemon's */
	int identifier;
	int instance;
	bool unacknowledged;
	char state[24];
	char text[NAME_SIZE];
};

struct watch {
	struct feed feeds[PORTS_MAX];
	size_t feed_count;
	char trouble[256];		/* why a source failed, for when the screen is gone */
	struct navtty_module *module;	/* if all its ports are shown */
	struct navtty_clock *module_clock;
	bool has_daemon;
	struct port *ports[PORTS_MAX];
	size_t port_count;
	struct notice notices[NOTICES_MAX];
	size_t notice_count;
	struct navtty_clock_status clock;
	bool has_clock_status;		/* beyond the state that every record has */
	bool was_locked;
	struct history pulse_offsets_us;
	struct navtty_record *values;
	int64_t now_ns;			/* the time of the last record, if the input is files */
	int64_t utc_ns;
	size_t selected;
};

extern const int traced_quantities[TRACED];

double meter_rate(const struct meter *meter, int64_t now_ns);

/* These two return 0, or EXIT_FAILURE with the cause in @watch->trouble. */
int watch_open_feed(struct watch *watch, const char *name, const char *formats);
int watch_find_feeds(struct watch *watch);

/* Ask the daemon or the module for new ports, the clock and the alerts. */
void watch_ask_around(struct watch *watch);
__printf(2, 3) int watch_note_trouble(struct watch *watch, const char *format, ...);
void watch_close_feeds(struct watch *watch);

/* Those that return a number give -1 without memory. */
int watch_expect(struct watch *watch, const struct feed *feed);
int watch_add(struct watch *watch, const struct feed *feed, const struct navtty_record *record);
void watch_set_clock(struct watch *watch, const struct navtty_clock_status *clock);
void watch_set_notice(struct watch *watch, const struct notice *notice, bool active);
void watch_forget_notices(struct watch *watch, const struct port *port);
void watch_sample_traces(struct watch *watch);
void watch_release(struct watch *watch);

/* enum navtty_health, or -1 if the port is silent */
int port_health(const struct watch *watch, const struct port *port);

/* The port's values at its last frame, or NULL if it is silent; valid until the next call */
const struct navtty_record *port_values(const struct watch *watch, const struct port *port);

void draw_watch(struct screen *screen, const struct watch *watch);

#endif /* NAVTTY_UTILS_TOP_H */
