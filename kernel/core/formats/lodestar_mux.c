// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The Lodestar's two envelopes, and the text that exists only because of them. */
#include "../scan.h"
#include "lodestar.h"
#include "rdi.h"

#define DELIMITER_SIZE	2
#define BODY_MIN	(NT_MUX_ID_SIZE + 1)
#define BODY_MAX	(NT_MUX_ID_SIZE + NT_MUX_TIME_SIZE + NT_MUX_PAYLOAD_MAX + 1)
#define MID_PD4		140

#define LOG_TIME_DIGITS	12
#define LOG_OPENING	(1 + LOG_TIME_DIGITS + 1)	/* where its brace stands */
#define LOG_CLOSING	4				/* }*hh */

#define SD_HEADER_MAX	64

#define MESSAGE(number, suffix, ...)	{ (number), NAVTTY_FORMAT_##suffix, __VA_ARGS__ }

const struct nt_mux_message nt_mux_messages[] = {
	MESSAGE(213, LODESTAR_NAV),
	MESSAGE(0, LODESTAR_COMMAND, 1),
	MESSAGE(512, LODESTAR_COMMAND, 2),
	MESSAGE(61, ZDA),
	MESSAGE(64, GGA),
	MESSAGE(105, GGA),
	MESSAGE(66, VTG),
	MESSAGE(76, GST),
	MESSAGE(90, ALR),
	MESSAGE(91, ACK),
	MESSAGE(92, TXT),
	MESSAGE(110, PSONTRG),
	MESSAGE(120, SON2),
	MESSAGE(129, PSONTMS),
	MESSAGE(MID_PD4, PD4),
	MESSAGE(MID_PD4, PD5),
	MESSAGE(141, PD0),
	MESSAGE(143, VALEPORT),
	MESSAGE(144, DIGIQUARTZ, 1 + NT_UNIT_M),
	MESSAGE(158, DIGIQUARTZ, 1 + NT_UNIT_PSI),
	MESSAGE(159, DIGIQUARTZ, 1 + NT_UNIT_KPA),
	MESSAGE(145, PSONDEP),
	MESSAGE(146, PSONSS),
	MESSAGE(147, DPT, 2),	/* a Lodestar takes it as the vehicle's depth */
	MESSAGE(147, DPT),
	MESSAGE(152, PSIMSSB),
	MESSAGE(160, PSONBCN),
	MESSAGE(161, PSONLVR),
	MESSAGE(163, PSONLOBS),
	MESSAGE(170, OBST_ZMD),
	MESSAGE(171, OBST_OTHER, 1),
	MESSAGE(172, OBST_GPSPOS),
	MESSAGE(173, OBST_OTHER, 2),
	MESSAGE(174, OBST_SUSBL),
	MESSAGE(175, OBST_OTHER, 3),
	MESSAGE(176, OBST_PDEPTH),
	MESSAGE(177, OBST_SVS),
	MESSAGE(178, OBST_DVL),
	MESSAGE(179, OBST_LBL),
	MESSAGE(180, OBST_ZUPT),
	MESSAGE(208, LODESTAR_TMS),
	MESSAGE(212, LODESTAR_TEMP),
	MESSAGE(214, LODESTAR_NAVQUAL),
	MESSAGE(216, LODESTAR_SETTINGS),
	MESSAGE(217, LODESTAR_BIST),
	MESSAGE(244, LODESTAR_SD_HEADER),
	{}
};

/*
 * A run is read once, however it arrives. "10 10 02" hides a start inside a packet, and such
 * a packet ends where the outer one does, so its run is the outer one less the beginning.
 */
static void start_run(struct nt_stuffed_run *run, const u8 *from)
{
	if (!run->from || from < run->from || from > run->to)
		*run = (struct nt_stuffed_run){ from, from };
	for (; run->from < from; run->size--) {
		run->xor ^= *run->from;
		run->from += *run->from == NT_DLE ? 2 : 1;
	}
}

/* Up to the first DLE that is not known to be doubled */
static void extend_run(struct nt_stuffed_run *run, const u8 *end)
{
	struct nt_stuffed_run now = *run;

	for (; now.to < end && now.size <= BODY_MAX; now.size++) {
		if (*now.to == NT_DLE) {
			if (now.to + 1 == end || now.to[1] != NT_DLE)
				break;
			now.to++;
		}
		now.xor ^= *now.to++;
	}
	*run = now;
}

static int match_packet(struct nt_match *match)
{
	struct nt_stuffed_run own = {}, *run = match->cache ? &match->cache->stuffed : &own;
	const u8 *data = match->data;
	u32 size;

	if (data[0] != NT_DLE || (match->available > 1 && data[1] != NT_STX))
		return NT_NO;
	if (match->available < DELIMITER_SIZE)
		return nt_match_more(match, DELIMITER_SIZE);
	start_run(run, data + DELIMITER_SIZE);
	extend_run(run, data + match->available);
	size = run->to - data;
	if (run->size > BODY_MAX)
		return NT_NO;
	if (match->available < size + DELIMITER_SIZE)
		return nt_match_more(match, size + DELIMITER_SIZE);
	if (run->to[1] != NT_ETX || run->size < BODY_MIN)
		return nt_match_spoiled(match, size, NAVTTY_REJECT_TRUNCATED);
	if (run->xor)
		return nt_match_spoiled(match, size + DELIMITER_SIZE, NAVTTY_REJECT_CHECKSUM);
	match->checksum = NAVTTY_CHECKSUM_OK;
	match->size = size + DELIMITER_SIZE;
	return NT_MATCH;
}

static u32 unstuff(u8 *body, const u8 *packet, u32 packet_size)
{
	u32 size = 0;

	for (u32 at = DELIMITER_SIZE; at + DELIMITER_SIZE < packet_size && size < BODY_MAX; at++) {
		body[size++] = packet[at];
		at += packet[at] == NT_DLE;
	}
	return size;
}

static void take_time(struct nt_decode *decode, struct nt_payload *payload, const char *name)
{
	const struct nt_field field = { .name = name, NT_U48(0), .scale = NT_MICRO };
	struct nt_token token;

	nt_token_from_count(&token, (s64)nt_load(payload->data, NT_MUX_TIME_SIZE, false));
	if (decode->visitor)
		decode->visitor->field(decode, &field, &token);
	payload->data += NT_MUX_TIME_SIZE;
	payload->size -= NT_MUX_TIME_SIZE;
}

/* A logged PD4 has its trigger time before it, and its arrival if the packet does not. */
static void take_dvl_times(struct nt_decode *decode, struct nt_payload *payload)
{
	for (u32 skip = 0; skip <= min_t(u32, payload->size, 2 * NT_MUX_TIME_SIZE);
	     skip += NT_MUX_TIME_SIZE) {
		if (!nt_pd4_fills(payload->data + skip, payload->size - skip))
			continue;
		if (skip > NT_MUX_TIME_SIZE)
			take_time(decode, payload, "arrival_time_s");
		if (skip)
			take_time(decode, payload, "trigger_time_s");
		return;
	}
}

static void unwrap_packet(struct nt_decode *decode, struct nt_payload *payload)
{
	u32 size = unstuff(decode->scratch, decode->data, decode->size), id, mid;
	const struct nt_mux_message *message = nt_mux_messages;

	id = size < BODY_MIN ? 0 : nt_load(decode->scratch, NT_MUX_ID_SIZE, true);
	if (size < BODY_MIN + (id & NT_MUX_TIMESTAMPED ? NT_MUX_TIME_SIZE : 0U)) {
		decode->malformed = true;
		return;
	}
	mid = id & NT_MUX_MID_MAX;
	while (message->format && message->mid != mid)
		message++;
	*payload = (struct nt_payload){
		decode->scratch + NT_MUX_ID_SIZE, size - BODY_MIN, message->format, message->choice,
	};

	nt_decode_open(decode, "multiplex");
	nt_decode_report_count(decode, "mid", mid);
	nt_decode_report_count(decode, "sid", id >> NT_MUX_SID_SHIFT & NT_MUX_SID_MAX);
	if (id & NT_MUX_RESERVED)
		nt_decode_report_count(decode, "reserved", 1);
	if (id & NT_MUX_TIMESTAMPED)
		take_time(decode, payload, "timestamp_s");
	if (mid == MID_PD4)
		take_dvl_times(decode, payload);
	nt_decode_close(decode, "multiplex");
}

/* An envelope is decoded itself only when its content is unknown. */
static void decode_unknown(struct nt_decode *decode)
{
	struct nt_decode quiet = *decode;
	struct nt_payload payload = {};

	if (!decode->visitor || !decode->scratch)
		return;
	quiet.visitor = NULL;
	decode->format->unwrap(&quiet, &payload);
	if (payload.data)
		nt_decode_binary(decode, decode->format->fields, payload.data, payload.size);
}

static const struct nt_field packet_fields[] = {
	{ .name = "payload", .coding = NT_BYTES },
	{}
};

static const struct nt_field log_fields[] = {
	{ .name = "payload", .coding = NT_CHARS },
	{}
};

static bool opens_log(const u8 *data, u32 size)
{
	for (u32 i = 1; i < size && i <= LOG_TIME_DIGITS; i++)
		if (nt_hex_digit(data[i]) < 0)
			return false;
	if (size >= LOG_OPENING && data[LOG_OPENING - 1] != ',' && data[LOG_OPENING - 1] != ' ')
		return false;
	return data[0] == ':' && (size <= LOG_OPENING || data[LOG_OPENING] == '{');
}

/* The offset of the closing brace, or where the search for it ended */
static u32 find_log_end(const u8 *data, u32 size)
{
	u32 at = LOG_OPENING + 1;

	while (at + LOG_CLOSING <= size && !(data[at] == '}' && data[at + 1] == '*') &&
	       data[at] != '{' && nt_is_printable(data[at]))
		at++;
	return at;
}

static int match_log(struct nt_match *match)
{
	const u8 *data = match->data;
	u32 limit = min_t(u32, match->available, NT_LINE_MAX), end;

	if (!opens_log(data, match->available))
		return NT_NO;
	end = find_log_end(data, limit);
	if (end + LOG_CLOSING > limit)
		return limit == NT_LINE_MAX ? NT_NO : nt_match_more(match, match->available + 1);
	if (data[end] != '}')
		return NT_NO;
	if (nt_match_optional_line_end(match, end + LOG_CLOSING) == NT_MORE)
		return NT_MORE;
	if (nt_hex_pair(data + end + 2) != nt_xor(data + LOG_OPENING, end + 1 - LOG_OPENING))
		return nt_match_spoiled(match, match->size, NAVTTY_REJECT_CHECKSUM);
	match->checksum = NAVTTY_CHECKSUM_OK;
	return NT_MATCH;
}

static void unwrap_log(struct nt_decode *decode, struct nt_payload *payload)
{
	static const struct nt_field time[] = {
		{ .name = "timestamp_s", NT_AT(1, NT_HEX, LOG_TIME_DIGITS), .scale = NT_MICRO },
		{}
	};
	static const struct nt_block envelope = { "log", time };

	if (decode->size <= LOG_OPENING + LOG_CLOSING) {
		decode->malformed = true;
		return;
	}
	nt_decode_block(decode, &envelope, decode->data, decode->size);
	payload->data = decode->data + LOG_OPENING + 1;
	payload->size = find_log_end(decode->data, decode->size) - LOG_OPENING - 1;
}

static const struct nt_option command_options[] = {
	{ "channel", "Message ID 0, for commands and answers, or 512, for their log.",
	  NT_CHOICES("command", "log") },
	{}
};

static const struct nt_field command_fields[] = {
	{ .name = "text", .coding = NT_STRING, .flags = NT_REST },
	{}
};

/* In a packet any text counts, but only under the IDs that settle the channel. */
static int match_command(struct nt_match *match)
{
	u32 limit = match->whole ? match->available : min_t(u32, match->available, NT_LINE_MAX);
	const u8 *data = match->data;
	u32 size = 0;

	if (match->whole && !nt_option_given(match->options, 0))
		return NT_NO;
	while (size < limit && (nt_is_printable(data[size]) || data[size] == '\t' ||
				(match->whole && nt_is_line_end(data[size]))))
		size++;
	if (!size || (size == NT_LINE_MAX && !match->whole))
		return NT_NO;
	match->checksum = NAVTTY_CHECKSUM_ABSENT;
	return nt_match_line_end(match, size);
}

static void decode_command(struct nt_decode *decode)
{
	u32 size = decode->size;

	while (size && nt_is_line_end(decode->data[size - 1]))
		size--;
	nt_decode_report_text(decode, "text", decode->data, size);
	if (size == decode->size)
		nt_decode_report_count(decode, "unterminated", 1);
}

const struct nt_code nt_lodestar_time_sources[] = {
	{ "zda_and_pps", 4, NT_SAYS_OK },
	{ "zda", 2, NT_SAYS_OK },
	{ "gga", 3, NT_SAYS_OK },
	{ "pps", 5, NT_SAYS_OK },
	{ "rtc", 1, NT_SAYS_DEGRADED },
	{ "none", 0, NT_SAYS_INVALID },
	{}
};

static const struct nt_field sd_header_fields[] = {
	{ .name = "build", NT_NUMBER(3, 0), .after = "," },
	{ .name = "serial_number", .coding = NT_STRING, .after = ",", .text = "000000-000" },
	{ .name = "sequence", NT_NUMBER(1, 0), .after = "," },
	{ .quantity = NT_YEAR, NT_DIGITS(4) },
	{ .quantity = NT_MONTH, NT_DIGITS(2) },
	{ .quantity = NT_DAY, NT_DIGITS(2) },
	{ .quantity = NT_HOUR, NT_DIGITS(2) },
	{ .quantity = NT_MINUTE, NT_DIGITS(2) },
	{ .quantity = NT_SECOND, NT_DIGITS(2), .after = "," },
	{ .name = "time_source", NT_NUMBER(1, 0), .codes = nt_lodestar_time_sources },
	{}
};

/* The manual prints it both with and without spaces. */
static void decode_sd_header(struct nt_decode *decode)
{
	const u8 *sent = decode->data;
	u32 sent_size = decode->size;
	u8 packed[SD_HEADER_MAX];

	decode->data = packed;
	decode->size = 0;
	for (u32 i = 0; i < sent_size && decode->size < sizeof(packed); i++)
		if (sent[i] > ' ')
			packed[decode->size++] = sent[i];
	nt_decode_line(decode, sd_header_fields);
	decode->data = sent;
	decode->size = sent_size;
}

const struct nt_format nt_lodestar_mux_formats[] = {
	{
		NT_NAMED(LODESTAR_MUX, "lodestar-mux"), .title = "Sonardyne multiplex packet",
		.framing = NT_BINARY, .sync = NT_BYTES_OF("\x10\x02"),
		.trailer = NT_BYTES_OF("\x10\x03"), .size = 2 * DELIMITER_SIZE + BODY_MIN,
		.max_size = 2 * (DELIMITER_SIZE + BODY_MAX), .fields = packet_fields,
		.match = match_packet, .unwrap = unwrap_packet, .decode = decode_unknown,
		.evidence = NT_MANUAL_EXAMPLE,
		.notes = "Between the delimiters stand an ID, perhaps a timestamp, the payload "
			 "and the XOR of all three, with each 10 doubled. That the XOR covers the "
			 "timestamp is inferred. A packet has the type of its payload, with mid, "
			 "sid and timestamp_s in the detail group multiplex; this type is left "
			 "for unknown content. To send any format in packets, add mux=yes to it. "
			 "Then mid=N, sid=N and timestamp=yes or no override the record's own "
			 "envelope. A telegram with no message ID of its own gets 255. As a "
			 "target, lodestar-mux wraps each record in the format of its own type.",
	}, {
		NT_NAMED(LODESTAR_LOG, "lodestar-log"), .title = "Lodestar time-tagged text",
		.framing = NT_LINE, .sync = NT_BYTES_OF(":"), .size = LOG_OPENING + 1 + LOG_CLOSING,
		.max_size = NT_LINE_MAX, .fields = log_fields, .match = match_log,
		.unwrap = unwrap_log, .decode = decode_unknown, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "The line is `:tttttttttttt,{telegram}*hh`, with the system time in hex "
			 "microseconds and the XOR from brace to brace. It has the type of its "
			 "telegram, with timestamp_s in the detail group log; this type is left "
			 "for unknown content. As a target, it wraps each record in the format of "
			 "its own type.",
	}, {
		NT_NAMED(LODESTAR_COMMAND, "lodestar-command"), NT_MULTIPLEXABLE,
		.title = "Lodestar command, answer or command log", .framing = NT_LINE,
		.flags = NT_NAMED_ONLY, .size = 1, .max_size = NT_LINE_MAX,
		.fields = command_fields, .options = command_options, .match = match_command,
		.decode = decode_command,
		.notes = "Any line of text, once named. In a multiplex packet it is detected. It "
			 "is sent plain, or in a packet with mux=yes. The manual does not say "
			 "whether a packet holds the line end: both are read, and it is sent "
			 "unless the detail has unterminated.",
	}, {
		NT_NAMED(LODESTAR_SD_HEADER, "lodestar-sd-header"),
		.title = "Start of a file on a Lodestar's SD card",
		NT_MULTIPLEXED(20, sd_header_fields), .max_size = SD_HEADER_MAX,
		.decode = decode_sd_header, .evidence = NT_MANUAL_EXAMPLE,
		.notes = "Message 244, always with a timestamp. When files are read in a row, "
			 "files_missing counts a gap in their sequence. Until a TMS comes, later "
			 "records get approximate_utc from it, which is good to a second.",
	},
	{}
};
