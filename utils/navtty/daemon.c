// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "daemon.h"

json_t *daemon_get_status(void)
{
	char *text = navtty_daemon_get_status(NULL);
	json_t *status = text ? json_loads(text, 0, NULL) ?: json_object() : NULL;

	free(text);
	return status;
}

static const char *text(const json_t *object, const char *key)
{
	return json_string_value(json_object_get(object, key)) ?: "";
}

static long long number(const json_t *object, const char *key)
{
	return json_integer_value(json_object_get(object, key));
}

/* End a line with those of the counters that are not 0, and any fault under it. */
static void print_rest(const json_t *object, const char *const *counters)
{
	for (; *counters; counters++)
		if (number(object, *counters))
			printf(", %s %lld", *counters, number(object, *counters));
	putchar('\n');
	if (*text(object, "fault"))
		printf("            %s\n", text(object, "fault"));
}

static void print_port(const json_t *port)
{
	static const char *const counters[] = {
		"frames", "rejected_bytes", "lost_records", "gaps", "last_gap_ms", NULL
	};

	printf("  port      %s (%s): %s", text(port, "name"), text(port, "source"),
	       text(port, "state"));
	if (*text(port, "health"))
		printf(" %s, health %s, %s stamps", text(port, "type"), text(port, "health"),
		       text(port, "stamp_source"));
	print_rest(port, counters);
}

static void print_output(const json_t *output)
{
	static const char *const counters[] = {
		"clients", "sent", "flagged", "withheld", "dropped", "stalls", NULL
	};

	printf("  output    %s (%s): %s", text(output, "name"), text(output, "to"),
	       text(output, "state"));
	print_rest(output, counters);
}

void daemon_print_alerts(const json_t *status)
{
	const json_t *alert;
	size_t i;

	json_array_foreach(json_object_get(status, "alerts"), i, alert)
		printf("  alert     %lld %s: %s\n", number(alert, "id"), text(alert, "text"),
		       text(alert, "state"));
}

void daemon_print_status(const json_t *status, bool json)
{
	const char *group;
	json_t *item;
	size_t i;

	if (json) {
		json_dumpf(status, stdout, JSON_COMPACT | JSON_ENSURE_ASCII);
		putchar('\n');
		return;
	}
	printf("navttyd %s, clock %s\n", text(status, "version"),
	       text(json_object_get(status, "clock"), "state"));
	json_array_foreach(json_object_get(status, "ports"), i, item)
		print_port(item);
	json_object_foreach(json_object_get(status, "suppliers"), group, item)
		printf("  uses      %s from %s\n", group, json_string_value(item) ?: "");
	json_array_foreach(json_object_get(status, "outputs"), i, item)
		print_output(item);
	json_array_foreach(json_object_get(status, "recording"), i, item) {
		printf("  recording %s", text(item, "directory"));
		print_rest(item, (const char *const []){ NULL });
	}
	daemon_print_alerts(status);
}
