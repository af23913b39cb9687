// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The sentences of bridge alert management (IEC 61924-2), and their forerunners ALR and ACK. */
#include "nmea.h"

#define TIME		NT_TIME(2), .flags = NT_OPTIONAL
#define COUNT(key)	.name = (key), NT_NUMBER(1, 0)
#define LETTER(key, meanings)	.name = (key), .coding = NT_LETTER, .codes = (meanings)
#define TEXT		.name = "text", .coding = NT_STRING, .flags = NT_REST

#define SEQUENCE					\
	{ COUNT("sentence_count"), .mark = 1 },		\
	{ COUNT("sentence_number"), .mark = 1 },	\
	{ COUNT("message_id") }
#define ALERT							\
	{ .name = "manufacturer", .coding = NT_STRING },	\
	{ COUNT("alert_id") },					\
	{ COUNT("instance") }

static const struct nt_field ack_fields[] = {
	{ .name = "alert_id", NT_NUMBER(3, 0) },
	{}
};

static const struct nt_code condition_codes[] = {
	{ "clear", 'V', NT_SAYS_OK },
	{ "raised", 'A', NT_SAYS_DEGRADED },
	{}
};

static const struct nt_code acknowledgement_codes[] = {
	{ "acknowledged", 'A' },
	{ "unacknowledged", 'V' },
	{}
};

static const struct nt_field alr_fields[] = {
	{ TIME },
	{ .name = "alert_id", NT_NUMBER(3, 0) },
	{ LETTER("condition", condition_codes) },
	{ LETTER("acknowledgement", acknowledgement_codes), .mark = 'V' },
	{ TEXT },
	{}
};

static const struct nt_code command_codes[] = {
	{ "acknowledge", 'A' },
	{ "repeat", 'Q' },
	{ "transfer_responsibility", 'O' },
	{ "silence", 'S' },
	{}
};

static const struct nt_field acn_fields[] = {
	{ TIME },
	ALERT,
	{ LETTER("command", command_codes) },
	{ .name = "sentence_status", .coding = NT_LETTER, .mark = 'C' },
	{}
};

static const struct nt_field arc_fields[] = {
	{ TIME },
	ALERT,
	{ LETTER("command", command_codes) },
	{}
};

static const struct nt_code state_codes[] = {
	{ "normal", 'N' },
	{ "active_unacknowledged", 'V' },
	{ "active_silenced", 'S' },
	{ "active_acknowledged", 'A' },
	{ "active_responsibility_transferred", 'O' },
	{ "rectified_unacknowledged", 'U' },
	{}
};

static const struct nt_field alf_fields[] = {
	SEQUENCE,
	{ TIME },
	{ .name = "category", .coding = NT_LETTER },
	{ .name = "priority", .coding = NT_LETTER },
	{ LETTER("state", state_codes) },
	ALERT,
	{ COUNT("revision") },
	{ COUNT("escalation") },
	{ TEXT },
	{}
};

/* The library reads the entries. */
static const struct nt_field alc_fields[] = {
	SEQUENCE,
	{ COUNT("alert_count") },
	{ .coding = NT_STRING, .flags = NT_REST | NT_UNSENT },
	{}
};

static const struct nt_field hbt_fields[] = {
	{ COUNT("interval_s"), .mark = 30 },
	{ NT_VALIDITY("status") },
	{ COUNT("counter"), .flags = NT_FILLED },
	{}
};

const struct nt_format nt_alert_formats[] = {
	{
		NT_NAMED(ACK, "ack"), .title = "Acknowledge an ALR",
		.address = "--ACK", .talker = "HE", .fields = ack_fields,
		.notes = "Without an identifier it is a heartbeat.",
	}, {
		NT_NAMED(ACN, "acn"), .title = "Alert command",
		.address = "--ACN", .talker = "HE", .fields = acn_fields,
	}, {
		NT_NAMED(ALR, "alr"), .title = "Alarm state",
		.address = "--ALR", .talker = "HE", .fields = alr_fields,
		.evidence = NT_MANUAL_EXAMPLE,
	}, {
		NT_NAMED(ALF, "alf"), .title = "Alert state",
		.address = "--ALF", .talker = "HE", .fields = alf_fields,
	}, {
		NT_NAMED(ALC, "alc"), .title = "List of active alerts",
		.address = "--ALC", .talker = "HE", .fields = alc_fields,
		.notes = "The detail's array `alerts` has `manufacturer`, `alert_id`, `instance` "
			 "and `revision` for each entry.",
	}, {
		NT_NAMED(ARC, "arc"), .title = "Alert command refused",
		.address = "--ARC", .talker = "HE", .fields = arc_fields,
	}, {
		NT_NAMED(HBT, "hbt"), .title = "Heartbeat",
		.address = "--HBT", .talker = "HE", .fields = hbt_fields,
	},
	{}
};
