// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Where the records come from: named sources, the ports of navttyd, or those of the module. */
#include <errno.h>
#include <stdarg.h>
#include <string.h>

#include "daemon.h"
#include "top.h"

#define FEED_NAME_SIZE	128

int watch_note_trouble(struct watch *watch, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	vsnprintf(watch->trouble, sizeof(watch->trouble), format, args);
	va_end(args);
	return EXIT_FAILURE;
}

static struct feed *find_feed(struct watch *watch, const char *name)
{
	for (size_t i = 0; i < watch->feed_count; i++)
		if (!strcmp(watch->feeds[i].name, name))
			return &watch->feeds[i];
	return NULL;
}

static struct feed *add_feed(struct watch *watch, const char *name)
{
	struct feed *feed = &watch->feeds[watch->feed_count];

	if (watch->feed_count == PORTS_MAX)
		return NULL;
	*feed = (struct feed){ .name = strdup(name), .live = true };
	if (!feed->name)
		return NULL;
	watch->feed_count++;
	return watch_expect(watch, feed) ? NULL : feed;
}

/* A feed that has ended is opened again, and one that is open is left alone. */
int watch_open_feed(struct watch *watch, const char *name, const char *formats)
{
	struct feed *feed = find_feed(watch, name) ?: add_feed(watch, name);

	if (!feed)
		return watch_note_trouble(watch, "there is no room for %s", name);
	if (!feed->source)
		feed->source = navtty_source_open(name, formats);
	if (!feed->source)
		return watch_note_trouble(watch, "%s", navtty_last_error());
	feed->live = navtty_source_is_live(feed->source);
	if (!watch->module_clock && navtty_source_get_port(feed->source) >= 0)
		watch->module_clock = navtty_clock_open();
	return 0;
}

static const char *text_in(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

/* As "115200 8N1" */
static void read_line(const char *text, struct navtty_line *line)
{
	char *rest;
	unsigned long baud = strtoul(text, &rest, 10);

	if (baud && strlen(rest) >= strlen(" 8N1"))
		*line = (struct navtty_line){ baud, rest[1] - '0', rest[2], rest[3] - '0' };
}

static void take_daemon_port(struct watch *watch, const json_t *about)
{
	char name[FEED_NAME_SIZE];
	struct feed *feed;

	snprintf(name, sizeof(name), "daemon:%s", text_in(about, "name"));
	watch_open_feed(watch, name, NULL);
	feed = find_feed(watch, name);
	if (feed)
		snprintf(feed->fault, sizeof(feed->fault), "%s", text_in(about, "fault"));
	for (size_t i = 0; i < watch->port_count; i++)
		if (watch->ports[i]->feed == feed)
			read_line(text_in(about, "line"), &watch->ports[i]->line);
	if (!watch->module_clock && json_object_get(about, "module_port"))
		watch->module_clock = navtty_clock_open();
}

static void take_daemon_alert(struct watch *watch, int identifier, const char *state,
			      const char *text)
{
	struct notice notice = {
		.identifier = identifier,
		.unacknowledged = !strcmp(state,
					  navtty_alert_state_name(NAVTTY_ALERT_UNACKNOWLEDGED)),
	};

	snprintf(notice.state, sizeof(notice.state), "%s", state);
	snprintf(notice.text, sizeof(notice.text), "%s", text);
	watch_set_notice(watch, &notice, true);
}

/* Fails as navtty_daemon_get_status() does. */
static int ask_daemon(struct watch *watch)
{
	json_t *status = daemon_get_status(), *item;
	size_t i;

	if (!status)
		return -1;
	watch_forget_notices(watch, NULL);
	json_array_foreach(json_object_get(status, "ports"), i, item)
		take_daemon_port(watch, item);
	json_array_foreach(json_object_get(status, "alerts"), i, item)
		take_daemon_alert(watch, (int)json_integer_value(json_object_get(item, "id")),
				  text_in(item, "state"), text_in(item, "text"));
	json_decref(status);
	return 0;
}

static int ask_module(struct watch *watch)
{
	int ports[PORTS_MAX], status = 0;
	int count = navtty_module_list_ports(watch->module, ports, ARRAY_SIZE(ports));

	if (count < 0)
		return watch_note_trouble(watch, "%s", navtty_last_error());
	for (int i = 0; i < count && i < PORTS_MAX; i++) {
		char name[FEED_NAME_SIZE];

		snprintf(name, sizeof(name), "/dev/navtty%d", ports[i]);
		status |= watch_open_feed(watch, name, NULL);
	}
	return status;
}

int watch_find_feeds(struct watch *watch)
{
	watch->has_daemon = !ask_daemon(watch);
	if (watch->has_daemon)
		return 0;
	if (errno != ECONNREFUSED)
		return watch_note_trouble(watch, "%s", navtty_last_error());
	watch->module = navtty_module_open();
	if (!watch->module)
		return watch_note_trouble(watch, "name a source: navttyd is not running, and %s",
					  navtty_last_error());
	return ask_module(watch);
}

void watch_ask_around(struct watch *watch)
{
	struct navtty_clock_status clock;

	if (watch->has_daemon && ask_daemon(watch)) {
		watch_forget_notices(watch, NULL);
		take_daemon_alert(watch, 0, "seen here", "navttyd does not answer");
	}
	if (watch->module)
		ask_module(watch);
	if (watch->module_clock &&
	    !navtty_clock_get_status(watch->module_clock, &clock, sizeof(clock)))
		watch_set_clock(watch, &clock);
}

void watch_close_feeds(struct watch *watch)
{
	for (size_t i = 0; i < watch->feed_count; i++) {
		navtty_source_close(watch->feeds[i].source);
		free(watch->feeds[i].name);
	}
	navtty_clock_close(watch->module_clock);
	navtty_module_close(watch->module);
}
