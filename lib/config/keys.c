// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Every section and key, with its type, default and limits. */
#include <strings.h>

#include "core/format.h"
#include "loader.h"

#define LEVER_ARM_MAX_M	500

#define KEY_AT(member, key_name, key_type) \
	.name = (key_name), .offset = offsetof(struct nt_section, member), .type = NT_KEY_##key_type
/* NOLINTNEXTLINE(bugprone-macro-parentheses): offsetof() takes no parentheses */
#define KEY(section, key, type)	KEY_AT(section.key, #key, type)
#define ARM(place, key)		KEY(place, key, NUMBER), "0", -LEVER_ARM_MAX_M, LEVER_ARM_MAX_M
#define ALERT(section, key)	KEY(section, key, INTEGER), NULL, 1, 999, NT_CHOICES("off")
#define BAUD(section)		KEY(section, baud, INTEGER), NULL, 50, 12000000
#define EDGE(section) \
	KEY(section, edge, CHOICE), "rising", .choices = NT_CHOICES("rising", "falling")

static const struct nt_key daemon_keys[] = {
	{ KEY(daemon, control, PATH), .choices = NT_CHOICES("off") },
	{ KEY(daemon, realtime_priority, INTEGER), "20", 1, 99, NT_CHOICES("off") },
	{}
};

static const struct nt_key vessel_keys[] = {
	{ KEY(vessel, extrapolation_ms, NUMBER), NULL, 0, 1000 },
	{}
};

static const struct nt_key clock_keys[] = {
	{ KEY(clock, pulse_port, PORT), "auto", .choices = NT_CHOICES("auto") },
	{ KEY(clock, pulse_device, PATH) },
	{ KEY(clock, time_port, PORT), "auto", .choices = NT_CHOICES("auto") },
	{ EDGE(clock) },
	{ KEY(clock, sentence, CHOICE), "after", .choices = NT_CHOICES("after", "before") },
	{ KEY(clock, fix_rollover, SWITCH), "no" },
	{ KEY(clock, chrony, PATH) },
	{ KEY(clock, chrony_without_pulse, SWITCH), "no" },
	{ ALERT(clock, alert) },
	{}
};

static const struct nt_key alerts_keys[] = {
	{ KEY(alerts, escalation_s, NUMBER), "60", 1, 300, NT_CHOICES("off") },
	{ KEY(alerts, talker, CODE), "HE", 2, 0 },
	{}
};

static const struct nt_key record_keys[] = {
	{ KEY(record, directory, PATH) },
	{ KEY(record, second_directory, PATH) },
	{ KEY(record, rotate_minutes, INTEGER), "60", 1, 10080, NT_CHOICES("off") },
	{ KEY(record, rotate_mib, INTEGER), "off", 1, 1048576, NT_CHOICES("off") },
	{ ALERT(record, alert) },
	{}
};

static const struct nt_key mqtt_keys[] = {
	{ KEY(mqtt, host, TEXT) },
	{ KEY(mqtt, port, INTEGER), NULL, 1, 65535 },
	{ KEY(mqtt, topic, TEXT), "navtty" },
	{ KEY(mqtt, client_id, TEXT) },
	{ KEY(mqtt, username, TEXT) },
	{ KEY(mqtt, password, TEXT) },
	{ KEY(mqtt, password_file, PATH) },
	{ KEY(mqtt, tls, SWITCH) },
	{ KEY(mqtt, ca_file, PATH) },
	{ KEY(mqtt, certificate_file, PATH) },
	{ KEY(mqtt, key_file, PATH) },
	{ KEY(mqtt, qos, INTEGER), "0", 0, 1 },
	{ KEY(mqtt, buffer_kib, INTEGER), "1024", 64, 262144 },
	{ KEY(mqtt, max_age_s, NUMBER), "10", 0.1, 86400 },
	{}
};

static const struct nt_key port_keys[] = {
	{ KEY(port, source, ENDPOINT) },
	{ BAUD(port), NT_CHOICES("auto") },
	{ KEY(port, framing, TEXT) },
	{ KEY(port, format, FORMATS), "auto" },
	{ KEY(port, module, CHOICE), "auto", .choices = NT_CHOICES("auto", "required", "off") },
	{ KEY(port, rate_hz, NUMBER), NULL, 0.001, 10000 },
	{ KEY(port, latency_ms, NUMBER), "0", -1000, 2000 },
	{ KEY(port, stale_ms, NUMBER), "auto", 1, 3600000, NT_CHOICES("auto") },
	{ KEY(port, silence_s, NUMBER), "3", 0.1, 86400, NT_CHOICES("off") },
	{ ALERT(port, fault_alert) },
	{ ALERT(port, silence_alert) },
	{ KEY(port, mount_roll_deg, NUMBER), "0", -180, 180 },
	{ KEY(port, mount_pitch_deg, NUMBER), "0", -90, 90 },
	{ KEY(port, mount_heading_deg, NUMBER), "0", -360, 360 },
	{ ARM(port.place, forward_m) },
	{ ARM(port.place, starboard_m) },
	{ ARM(port.place, down_m) },
	{}
};

static const struct nt_key point_keys[] = {
	{ ARM(point, forward_m) },
	{ ARM(point, starboard_m) },
	{ ARM(point, down_m) },
	{}
};

static const struct nt_key output_keys[] = {
	{ KEY(output, to, ENDPOINT) },
	{ BAUD(output) },
	{ KEY(output, framing, TEXT) },
	{ KEY(output, clients, INTEGER), "8", 1, NT_CLIENTS_MAX },
	{ KEY(output, ttl, INTEGER), "1", 0, 255 },
	{ KEY(output, source_id, CODE), NT_IEC450_SOURCE, 2, 4 },
	{ KEY(output, format, FORMATS) },
	{ KEY(output, talker, CODE), NULL, 2, 0 },
	{ KEY(output, zda, SWITCH), "no" },
	{ KEY(output, multiplex, SWITCH), "no" },
	{ KEY(output, from, PORTS) },
	{ KEY(output, point, POINT) },
	{ KEY(output, remote_point, POINT) },
	{ KEY(output, stale, CHOICE), "flag", .choices = NT_CHOICES("flag", "stop") },
	{ KEY(output, rate_hz, NUMBER), NULL, 0.001, 1000 },
	{ KEY(output, on_input, PORTS) },
	{ KEY(output, on_pulse, PORT) },
	{ EDGE(output) },
	{ KEY(output, forward, PORTS) },
	{ KEY(output, types, FORMATS) },
	{ KEY(output, lowpass_hz, NUMBER), NULL, 0.01, 90, NT_CHOICES("off") },
	{ KEY(output, average, SWITCH) },
	{ KEY(output, strobe, CHOICE), "none", .choices = NT_CHOICES("none", "rts", "dtr") },
	{ KEY(output, strobe_ms, NUMBER), "1", 0.1, 500 },
	/* In the order of the bits NAVTTY_ALERT_ALR, _ALF and _HBT */
	{ KEY(output, alerts, FLAGS), .choices = NT_CHOICES("alr", "alf", "hbt") },
	{ KEY(output, answers, PORT) },
	{ ALERT(output, heartbeat_alert) },
	{}
};

static const struct {
	const char *name;
	const struct nt_key *keys;
} kinds[NT_SECTION_KINDS] = {
	[NT_SECTION_DAEMON] = { "daemon", daemon_keys },
	[NT_SECTION_VESSEL] = { "vessel", vessel_keys },
	[NT_SECTION_CLOCK] = { "clock", clock_keys },
	[NT_SECTION_PRIORITY] = { "priority" },
	[NT_SECTION_ALERTS] = { "alerts", alerts_keys },
	[NT_SECTION_RECORD] = { "record", record_keys },
	[NT_SECTION_MQTT] = { "mqtt", mqtt_keys },
	[NT_SECTION_PORT] = { "port", port_keys },
	[NT_SECTION_POINT] = { "point", point_keys },
	[NT_SECTION_OUTPUT] = { "output", output_keys },
};

const char *nt_section_kind_name(enum nt_section_kind kind)
{
	return kinds[kind].name;
}

bool nt_key_at(enum nt_section_kind kind, unsigned int index, struct nt_key *key)
{
	if (kind != NT_SECTION_PRIORITY) {
		*key = kinds[kind].keys[index];
		return key->name;
	}
	/* Its keys are the vessel's groups of quantities. */
	*key = (struct nt_key){ KEY_AT(priority, navtty_vessel_group_name((int)index), PORTS) };
	key->offset += index * sizeof(struct nt_param);
	return key->name && index < NT_GROUPS_MAX;
}

bool nt_key_find(enum nt_section_kind kind, const char *name, struct nt_key *key)
{
	/* A priority list may be named by any quantity of its group. */
	if (kind == NT_SECTION_PRIORITY && navtty_vessel_group_by_name(name) >= 0)
		return nt_key_at(kind, navtty_vessel_group_by_name(name), key);
	for (unsigned int index = 0; nt_key_at(kind, index, key); index++)
		if (!strcasecmp(key->name, name))
			return true;
	return false;
}
