// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The attributes of the module's messages: their kinds, limits and names. */
#include <limits.h>

#include "error.h"
#include "module.h"

static const struct attribute {
	const char *name;
	u8 size;	/* of a number */
	s64 least;
	s64 most;
} attributes[NAVTTY_A_MAX + 1] = {
	[NAVTTY_A_PORT] = { "port", 4, 0, USHRT_MAX },
	[NAVTTY_A_TTY_NAME] = { "tty" },
	[NAVTTY_A_TTY_DEVICE] = { NULL, 4 },
	[NAVTTY_A_FORMATS] = { "formats" },
	[NAVTTY_A_BATCHING] = { "batching", 1, 0, NAVTTY_BATCHING_TIMER },
	[NAVTTY_A_FIFO_TRIGGER] = { "fifo_trigger", 4, 1, NAVTTY_FIFO_TRIGGER_MAX },
	[NAVTTY_A_TIMER_US] = { "timer_us", 4, 1, NAVTTY_TIMER_US_MAX },
	[NAVTTY_A_LATENCY_NS] = { "latency_ns", 4, -NAVTTY_LATENCY_NS_MAX, NAVTTY_LATENCY_NS_MAX },
	[NAVTTY_A_IDLE_MS] = { "idle_ms", 4, NAVTTY_IDLE_MS_MIN, NAVTTY_IDLE_MS_MAX },
	[NAVTTY_A_INTERRUPT_STAMPS] = { "interrupt_stamps", 1, 0, 1 },
	[NAVTTY_A_STAMP_SOURCE] = { "stamp_source", 1 },
	[NAVTTY_A_READERS] = { "readers", 4 },
	[NAVTTY_A_RING_SIZE] = { "ring_size", 4 },
	[NAVTTY_A_PPS_INDEX] = { "pps_index", 4 },
	[NAVTTY_A_LAST_FORMAT] = { "last_format", 2 },
	[NAVTTY_A_SILENCE_NS] = { "silence_ns", 8 },
	[NAVTTY_A_PULSE_PORT] = { "pulse_port", 4, 0, NAVTTY_PORT_ANY },
	[NAVTTY_A_SENTENCE_PORT] = { "sentence_port", 4, 0, NAVTTY_PORT_ANY },
	[NAVTTY_A_PPS_MODE] = { "pps_mode", 1, 0, NAVTTY_PPS_SENTENCE_THEN_FALLING },
	[NAVTTY_A_CORRECT_ROLLOVER] = { "correct_rollover", 1, 0, 1 },
	[NAVTTY_A_PULSE_EDGE] = { NULL, 1 },
	[NAVTTY_A_PULSE_STAMP_NS] = { NULL, 8 },
};

static const char *const counter_names[] = {
	[NAVTTY_COUNTER_RX_BYTES] = "rx_bytes",
	[NAVTTY_COUNTER_TX_BYTES] = "tx_bytes",
	[NAVTTY_COUNTER_FRAMES] = "frames",
	[NAVTTY_COUNTER_REJECTED_BYTES] = "rejected_bytes",
	[NAVTTY_COUNTER_CHECKSUM_ERRORS] = "checksum_errors",
	[NAVTTY_COUNTER_PARITY_ERRORS] = "parity_errors",
	[NAVTTY_COUNTER_FRAMING_ERRORS] = "framing_errors",
	[NAVTTY_COUNTER_OVERRUNS] = "overruns",
	[NAVTTY_COUNTER_BREAKS] = "breaks",
	[NAVTTY_COUNTER_FLUSHES] = "flushes",
	[NAVTTY_COUNTER_LOST_RECORDS] = "lost_records",
	[NAVTTY_COUNTER_EDGES] = "edges",
	[NAVTTY_COUNTER_DROPPED_EDGES] = "dropped_edges",
	[NAVTTY_COUNTER_WORKER_STAMPS] = "worker_stamps",
};

static bool is_attribute(int attribute)
{
	return attribute > 0 && attribute <= NAVTTY_A_MAX;
}

size_t nt_attribute_size(int attribute)
{
	return is_attribute(attribute) ? attributes[attribute].size : 0;
}

const char *nt_attribute_name(int attribute)
{
	return attributes[attribute].name;
}

int nt_setting_check(int attribute, s64 value)
{
	const struct attribute *rule = &attributes[is_attribute(attribute) ? attribute : 0];

	if (!rule->most)
		return nt_fail(EINVAL, "attribute %d is no setting", attribute);
	if (value < rule->least || value > rule->most)
		return nt_fail(ERANGE, "%s must be %lld to %lld, not %lld", rule->name, rule->least,
			       rule->most, value);
	return 0;
}

const char *navtty_counter_name(int counter)
{
	return counter >= 0 && counter < (int)ARRAY_SIZE(counter_names) ? counter_names[counter] :
									  NULL;
}

/* The module's structure may be shorter or longer than ours. */
static void copy_structure(void *to, size_t size, const struct nlattr *attribute)
{
	memset(to, 0, size);
	if (attribute)
		nla_memcpy(to, attribute, (int)size);
}

int nt_info_parse(struct navtty_info *info, struct nlmsghdr *message)
{
	if (genlmsg_parse(message, 0, info->attributes, NAVTTY_A_MAX, NULL))
		return nt_fail(EBADMSG, "a message of the module is malformed");
	info->command = genlmsg_hdr(message)->cmd;
	copy_structure(&info->line, sizeof(info->line), info->attributes[NAVTTY_A_LINE]);
	copy_structure(&info->clock, sizeof(info->clock), info->attributes[NAVTTY_A_CLOCK_STATUS]);
	return 0;
}

int navtty_info_get_command(const struct navtty_info *info)
{
	return info->command;
}

bool navtty_info_get(const struct navtty_info *info, int attribute, int64_t *value)
{
	size_t size = nt_attribute_size(attribute);
	const struct nlattr *found = size ? info->attributes[attribute] : NULL;

	if (!found || nla_len(found) != (int)size)
		return false;
	if (size == sizeof(u8))
		*value = nla_get_u8(found);
	else if (size == sizeof(u16))
		*value = nla_get_u16(found);
	else if (size == sizeof(u64))
		*value = nla_get_s64(found);
	else if (attributes[attribute].least < 0)
		*value = nla_get_s32(found);
	else
		*value = nla_get_u32(found);
	return true;
}

const char *navtty_info_get_text(const struct navtty_info *info, int attribute)
{
	bool is_text = attribute == NAVTTY_A_TTY_NAME || attribute == NAVTTY_A_FORMATS;
	const struct nlattr *found = is_text ? info->attributes[attribute] : NULL;

	return found && memchr(nla_data(found), '\0', nla_len(found)) ? nla_data(found) : NULL;
}

const struct navtty_line *navtty_info_get_line(const struct navtty_info *info)
{
	return info->attributes[NAVTTY_A_LINE] ? &info->line : NULL;
}

const struct navtty_clock_status *navtty_info_get_clock(const struct navtty_info *info)
{
	return info->attributes[NAVTTY_A_CLOCK_STATUS] ? &info->clock : NULL;
}

uint64_t navtty_info_get_counter(const struct navtty_info *info, int counter)
{
	const struct nlattr *nest = info->attributes[NAVTTY_A_COUNTERS];
	const struct nlattr *found = nest ? nla_find(nla_data(nest), nla_len(nest), counter) : NULL;

	return found ? nla_get_u64(found) : 0;
}
