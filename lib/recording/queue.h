/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Packets on their way to a disk, and the account of those that did not get there. */
#ifndef NAVTTY_LIB_RECORDING_QUEUE_H
#define NAVTTY_LIB_RECORDING_QUEUE_H

#include "packet.h"

/* Entries lie in a buffer one after another, each followed by its packet and padding. */
struct nt_queued {
	s64 time_ns;		/* for the pcap header */
	struct navtty_loss worth;	/* what is lost with it */
	u32 size;		/* of the packet */
	u16 port;
	u8 kind;
};

static inline size_t nt_queued_span(const struct nt_queued *entry)
{
	return sizeof(*entry) + ((size_t)entry->size + 7) / 8 * 8;
}

static inline const struct nt_queued *nt_queue_at(const struct nt_buffer *entries, size_t offset)
{
	return (const struct nt_queued *)(entries->data + offset);
}

/* Whether it says how things stand from then on, so that a later file has to repeat it */
static inline bool nt_queued_is_state(const struct nt_queued *entry)
{
	return entry->kind == NT_PACKET_PORT || entry->kind == NAVTTY_RECORD_LINE ||
	       entry->kind == NAVTTY_RECORD_CLOCK;
}

/* Each appends a whole entry, or fails and appends nothing. */
int nt_queue_add_record(struct nt_buffer *entries, s64 time_ns, u16 port,
			const struct navtty_record *record);
int nt_queue_add_event(struct nt_buffer *entries, s64 time_ns, u16 port, int type,
		       const void *event, size_t size);
int nt_queue_add_port(struct nt_buffer *entries, s64 time_ns, u16 port, const char *name,
		      const char *formats);

struct nt_ledger {
	struct nt_buffer accounts;
	u64 total_records;	/* ever */
};

void nt_ledger_add(struct nt_ledger *ledger, const struct nt_queued *entry);

/* Append a loss record for each port that has lost something. The ledger stays as it is. */
void nt_ledger_to_entries(const struct nt_ledger *ledger, s64 time_ns, struct nt_buffer *entries);

#endif /* NAVTTY_LIB_RECORDING_QUEUE_H */
