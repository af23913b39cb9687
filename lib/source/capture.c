// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each pair of UDP ports, and each port of a recording, is a flow with a parser of its own.
 * A recording's records come back as they were stored, unless formats were named.
 */
#include <arpa/inet.h>
#include <stdlib.h>

#include "capture.h"
#include "core/bytes.h"
#include "core/stamps.h"
#include "datagram.h"
#include "recording/packet.h"
#include "savefile.h"
#include "stream.h"

#define FLOWS_MAX	128
#define NAME_SIZE	128

/* For a recorded port, all but @to_port is zero. */
struct flow_key {
	struct nt_hosts hosts;
	u16 from_port;
	u16 to_port;
};

struct flow {
	struct flow_key key;
	char name[NAME_SIZE];
	char *formats;			/* as recorded, or NULL */
	struct nt_selection selection;	/* of those, for a layout */
	struct nt_stream stream;	/* without a parser for records that are taken as stored */
	struct nt_history *history;	/* for those */
	u64 last_packet;
	s64 end_ns;			/* of its last bytes */
	u64 next_offset;		/* in a port's stream, or in a fragmented datagram */
	u32 datagram_id;
	u32 character_ns;
};

struct nt_capture {
	struct navtty_source *source;
	struct nt_savefile savefile;
	int link_type;
	u64 packet_count;
	bool packet_waits;		/* for a flow to be given up */
	bool ended;
	bool failed;
	char failure[256];

	struct flow *flows[FLOWS_MAX];
	size_t flow_count;

	/* What the last packet has left to do, in this order */
	struct flow *active;
	const u8 *bytes;
	size_t size;
	enum navtty_pause pause;
	bool retire;
	bool record_waits;

	struct navtty_record record;
	struct nt_buffer wire;
};

struct nt_capture *nt_capture_new(struct nt_input *input)
{
	struct nt_capture *capture = nt_zalloc(sizeof(*capture));

	if (capture) {
		nt_savefile_init(&capture->savefile, input);
		capture->source = input->source;
	}
	return capture;
}

static void remove_flow(struct nt_capture *capture, struct flow *flow)
{
	for (size_t i = 0; i < capture->flow_count; i++)
		if (capture->flows[i] == flow)
			capture->flows[i] = capture->flows[--capture->flow_count];
	nt_stream_release(&flow->stream);
	nt_history_free(flow->history);
	free(flow->formats);
	free(flow);
}

void nt_capture_free(struct nt_capture *capture)
{
	if (!capture)
		return;
	while (capture->flow_count)
		remove_flow(capture, capture->flows[0]);
	nt_savefile_release(&capture->savefile);
	nt_record_release(&capture->record);
	nt_buffer_release(&capture->wire);
	free(capture);
}

void nt_capture_describe(const struct nt_capture *capture, int port, const char **name,
			 const char **formats)
{
	for (size_t i = 0; i < capture->flow_count; i++) {
		const struct flow *flow = capture->flows[i];

		if (flow->key.to_port != port || !flow->name[0])
			continue;
		*name = flow->name;
		*formats = *formats ?: flow->formats;
	}
}

static void retire_oldest_flow(struct nt_capture *capture)
{
	struct flow *oldest = capture->flows[0];

	for (size_t i = 1; i < capture->flow_count; i++)
		if (capture->flows[i]->last_packet < oldest->last_packet)
			oldest = capture->flows[i];
	if (!oldest->stream.parser) {
		remove_flow(capture, oldest);
		return;
	}
	capture->active = oldest;
	capture->pause = NAVTTY_PAUSE_END;
	capture->retire = true;
}

static struct flow *add_flow(struct nt_capture *capture, const struct flow_key *key)
{
	const char *formats = capture->source->formats;
	struct flow *flow = nt_zalloc(sizeof(*flow));
	char address[INET6_ADDRSTRLEN];

	if (!flow)
		return NULL;
	flow->key = *key;
	capture->flows[capture->flow_count++] = flow;
	if (key->hosts.family &&
	    inet_ntop(key->hosts.family, key->hosts.to, address, sizeof(address)))
		snprintf(flow->name, sizeof(flow->name),
			 key->hosts.family == AF_INET ? "udp:%s:%u" : "udp:[%s]:%u", address,
			 key->to_port);
	if (key->hosts.family || formats)
		nt_stream_init(&flow->stream, formats);
	else
		flow->history = nt_history_new();
	if (flow->stream.parser || flow->history)
		return flow;
	remove_flow(capture, flow);
	return NULL;
}

/* NULL is a failure, unless the packet has to wait for room. */
static struct flow *find_flow(struct nt_capture *capture, const struct flow_key *key)
{
	struct flow *flow = NULL;

	for (size_t i = 0; i < capture->flow_count && !flow; i++)
		if (!memcmp(&capture->flows[i]->key, key, sizeof(*key)))
			flow = capture->flows[i];
	capture->packet_waits = !flow && capture->flow_count == FLOWS_MAX;
	if (capture->packet_waits)
		retire_oldest_flow(capture);
	else if (!flow)
		flow = add_flow(capture, key);
	if (flow)
		flow->last_packet = capture->packet_count;
	return flow;
}

/* Tell the parser of what lay between the flow's last bytes and those at @time_ns. */
static void resume_flow(struct nt_capture *capture, struct flow *flow, bool hole, s64 time_ns)
{
	u64 silence_ns = time_ns > flow->end_ns ? nt_distance(time_ns, flow->end_ns) : 0;

	capture->active = flow;
	if (hole)
		navtty_parser_pause(flow->stream.parser, NAVTTY_PAUSE_END);
	else if (silence_ns >= NT_IDLE_NS && flow->key.hosts.family)
		navtty_parser_pause(flow->stream.parser, NAVTTY_PAUSE_IDLE);
	else if (silence_ns >= NT_GAP_MIN_NS)
		navtty_parser_pause(flow->stream.parser, NAVTTY_PAUSE_GAP);
	flow->end_ns = time_ns;
}

static struct flow *find_fragment_flow(struct nt_capture *capture, const struct nt_datagram *part)
{
	for (size_t i = 0; i < capture->flow_count; i++) {
		struct flow *flow = capture->flows[i];

		if (flow->next_offset == part->offset && flow->datagram_id == part->id &&
		    !memcmp(&flow->key.hosts, &part->hosts, sizeof(part->hosts)))
			return flow;
	}
	nt_source_warn(capture->source, "IP fragments that are out of order were left out");
	return NULL;
}

static int take_datagram(struct nt_capture *capture, const struct nt_datagram *datagram)
{
	struct flow_key key = { datagram->hosts, datagram->from_port, datagram->to_port };
	struct flow *flow = datagram->offset ? find_fragment_flow(capture, datagram) :
					       find_flow(capture, &key);

	if (!flow)
		return datagram->offset || capture->packet_waits ? 0 : -1;
	if (!datagram->offset) {
		resume_flow(capture, flow, flow->next_offset, capture->savefile.time_ns);
		nt_stream_mark_utc(&flow->stream, capture->savefile.time_ns, false);
	}
	flow->datagram_id = datagram->id;
	flow->next_offset = datagram->more && !datagram->cut ? datagram->end_offset : 0;
	capture->active = flow;
	capture->bytes = datagram->payload;
	capture->size = datagram->size;
	capture->pause = datagram->more ? 0 : NAVTTY_PAUSE_GAP;
	if (datagram->cut) {
		capture->pause = NAVTTY_PAUSE_END;
		nt_source_warn(capture->source, "the snapshot length has cut datagrams short");
	}
	return 0;
}

static void frame_again(struct nt_capture *capture, struct flow *flow)
{
	const struct navtty_record_header *header = &capture->record.header;
	bool spoiled = header->reject_reason == NAVTTY_REJECT_LINE_ERROR;

	resume_flow(capture, flow, spoiled || header->stream_offset != flow->next_offset,
		    header->stamp_source > NAVTTY_STAMP_LOG ? header->stamp_ns : header->utc_ns);
	flow->end_ns = (s64)((u64)flow->end_ns + (u64)header->raw_size * flow->character_ns);
	flow->next_offset = header->stream_offset + header->raw_size;
	/* The bytes may look sound, but the UART said otherwise. */
	capture->record_waits = spoiled;
	if (spoiled)
		return;
	nt_stream_mark(&flow->stream, &(struct nt_mark){
		.stamp_ns = header->stamp_ns,
		.utc_ns = header->utc_ns,
		.stamp_uncertainty_ns = header->stamp_uncertainty_ns,
		.utc_uncertainty_ns = header->utc_uncertainty_ns,
		.latency_ns = header->latency_ns,
		.character_ns = flow->character_ns,
		.reference_byte = nt_reference_byte(&capture->record),
		.stamp_source = header->stamp_source,
		.clock_state = header->clock_state,
		.leap_second = header->flags & NAVTTY_FLAG_LEAP_SECOND,
	});
	capture->bytes = capture->record.raw;
	capture->size = header->raw_size;
}

static void take_record(struct nt_capture *capture, struct flow *flow)
{
	struct navtty_record *record = &capture->record;

	capture->record_waits = true;
	nt_record_use_layout(record, &flow->selection);
	if (!nt_packet_check_frame(record) && flow->history)
		nt_source_warn(capture->source, "frames damaged in the file were rejected");
	if (record->header.type == NAVTTY_RECORD_LINE)
		flow->character_ns = nt_line_character_ns((const void *)record->event);
	if (flow->history)
		nt_history_apply(flow->history, record);
	else if (record->header.raw_size)
		frame_again(capture, flow);
	else if (record->header.type == NAVTTY_RECORD_LOSS)
		resume_flow(capture, flow, true, flow->end_ns);
}

/* The core's parser opens no file, whatever a recording says. */
static int take_port(struct flow *flow, const struct nt_packet *packet)
{
	const char *name, *formats;
	struct nt_spec_error error;

	if (nt_packet_get_port(packet, &name, &formats))
		return -1;
	snprintf(flow->name, sizeof(flow->name), "%s", name);
	for (char *at = flow->name; *at; at++)
		*at = nt_is_printable(*at) ? *at : '?';
	free(flow->formats);
	flow->formats = nt_selection_parse(&flow->selection, formats, &error) ? NULL :
										strdup(formats);
	if (!flow->formats)
		flow->selection.layout.home = NULL;
	return 0;
}

static int skip_damaged(struct nt_capture *capture)
{
	if (errno == ENOTSUP || errno == ENOMEM)
		return -1;
	nt_source_warn(capture->source, "packets were left out, the first because %s",
		       navtty_last_error());
	return 0;
}

static int take_recorded(struct nt_capture *capture)
{
	struct nt_packet packet;
	struct flow *flow;

	if (nt_packet_open(&packet, capture->savefile.bytes, capture->savefile.size))
		return skip_damaged(capture);
	flow = find_flow(capture, &(struct flow_key){ .to_port = packet.port });
	if (!flow)
		return capture->packet_waits ? 0 : -1;
	if (packet.kind == NT_PACKET_PORT && take_port(flow, &packet))
		return skip_damaged(capture);
	if (packet.kind < NAVTTY_RECORD_FRAME || packet.kind > NAVTTY_RECORD_LINE)
		return 0;
	if (nt_packet_get_record(&packet, &capture->record, &capture->wire))
		return skip_damaged(capture);
	take_record(capture, flow);
	return 0;
}

static int take_packet(struct nt_capture *capture)
{
	const struct nt_savefile *savefile = &capture->savefile;
	struct nt_datagram datagram;

	if (capture->link_type == NT_RECORDING_LINK_TYPE)
		return take_recorded(capture);
	if (nt_datagram_find(&datagram, capture->link_type, savefile->bytes, savefile->size))
		return take_datagram(capture, &datagram);
	return 0;
}

static enum nt_step read_header(struct nt_capture *capture)
{
	enum nt_step step = nt_savefile_read_header(&capture->savefile);

	if (step != NT_GOT)
		return step;
	capture->link_type = pcap_datalink(capture->savefile.pcap);
	if (capture->link_type == NT_RECORDING_LINK_TYPE ||
	    nt_datagram_knows_link(capture->link_type))
		return NT_GOT;
	return nt_fail(ENOTSUP, "%s is a capture of %s, which navtty does not read",
		       capture->source->name,
		       pcap_datalink_val_to_description_or_dlt(capture->link_type));
}

static enum nt_step read_packet(struct nt_capture *capture)
{
	enum nt_step step = NT_GOT;

	if (!capture->savefile.pcap)
		return read_header(capture);
	if (!capture->packet_waits)
		step = nt_savefile_next(&capture->savefile);
	if (step != NT_GOT)
		return step;
	capture->packet_count++;
	return take_packet(capture) ? NT_FAILED : NT_GOT;
}

static void feed_active_flow(struct nt_capture *capture)
{
	struct flow *flow = capture->active;

	if (capture->size) {
		size_t taken = nt_stream_push(&flow->stream, capture->bytes, capture->size);

		capture->bytes += taken;
		capture->size -= taken;
	} else if (capture->pause) {
		navtty_parser_pause(flow->stream.parser, capture->pause);
		capture->pause = 0;
	} else {
		if (capture->retire)
			remove_flow(capture, flow);
		capture->retire = false;
		capture->active = NULL;
	}
}

/* A failure is reported after the bytes that the parsers still hold. */
static void end_packets(struct nt_capture *capture, enum nt_step step)
{
	capture->ended = true;
	capture->failed = step == NT_FAILED;
	snprintf(capture->failure, sizeof(capture->failure), "%s", navtty_last_error());
	if (!capture->failed && capture->packet_count && !capture->flow_count)
		nt_source_warn(capture->source, "the capture holds no UDP datagram");
}

enum nt_step nt_capture_next(struct nt_capture *capture, struct navtty_record **record)
{
	for (;;) {
		struct flow *flow = capture->active;

		if (flow) {
			*record = nt_stream_next(&flow->stream, flow->key.to_port);
			if (*record)
				return NT_GOT;
			feed_active_flow(capture);
		} else if (capture->record_waits) {
			capture->record_waits = false;
			*record = &capture->record;
			return NT_GOT;
		} else if (!capture->ended) {
			enum nt_step step = read_packet(capture);

			if (step == NT_WAIT)
				return step;
			if (step != NT_GOT)
				end_packets(capture, step);
		} else if (capture->flow_count) {
			retire_oldest_flow(capture);
		} else {
			return capture->failed ? nt_fail(EBADMSG, "%s", capture->failure) :
						 NT_ENDED;
		}
	}
}
