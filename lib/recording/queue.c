// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "queue.h"
#include "error.h"

struct account {
	struct navtty_loss loss;
	u16 port;
};

static size_t begin(struct nt_buffer *entries)
{
	size_t start = entries->size;

	nt_buffer_extend(entries, sizeof(struct nt_queued));
	return start;
}

static int finish(struct nt_buffer *entries, size_t start, struct nt_queued *entry)
{
	entry->size = entries->size - start - sizeof(*entry);
	nt_buffer_extend(entries, -entries->size & 7);
	if (entries->failed) {
		entries->size = start;
		entries->failed = false;
		return nt_fail(ENOMEM, "out of memory");
	}
	memcpy(entries->data + start, entry, sizeof(*entry));
	return 0;
}

int nt_queue_add_record(struct nt_buffer *entries, s64 time_ns, u16 port,
			const struct navtty_record *record)
{
	struct nt_queued entry = {
		.time_ns = time_ns,
		.worth = { .records = 1, .bytes = record->header.raw_size },
		.port = port,
		.kind = record->header.type,
	};
	size_t start = begin(entries);

	if (entry.kind == NAVTTY_RECORD_LOSS)
		memcpy(&entry.worth, record->event, sizeof(entry.worth));
	nt_packet_put_record(entries, port, record);
	return finish(entries, start, &entry);
}

int nt_queue_add_event(struct nt_buffer *entries, s64 time_ns, u16 port, int type,
		       const void *event, size_t size)
{
	struct navtty_record record = {};
	int result;

	nt_record_from_event(&record, type, event, size);
	record.header.stamp_ns = navtty_now_ns();
	record.header.stamp_source = NAVTTY_STAMP_USER;
	record.header.stamp_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN;
	record.header.utc_ns = time_ns;
	record.header.clock_state = NAVTTY_CLOCK_HOST;
	record.header.utc_uncertainty_ns = NAVTTY_UNCERTAINTY_UNKNOWN;
	result = nt_queue_add_record(entries, time_ns, port, &record);
	nt_record_release(&record);
	return result;
}

int nt_queue_add_port(struct nt_buffer *entries, s64 time_ns, u16 port, const char *name,
		      const char *formats)
{
	struct nt_queued entry = { .time_ns = time_ns, .port = port, .kind = NT_PACKET_PORT };
	size_t start = begin(entries);

	nt_packet_put_port(entries, port, name, formats);
	return finish(entries, start, &entry);
}

void nt_ledger_add(struct nt_ledger *ledger, const struct nt_queued *entry)
{
	struct account *accounts = (struct account *)ledger->accounts.data;
	struct account *account = NULL;

	if (entry->kind == NT_PACKET_PORT)
		return;
	if (entry->kind != NAVTTY_RECORD_LOSS)
		ledger->total_records++;
	for (size_t i = 0; i < ledger->accounts.size / sizeof(*accounts) && !account; i++)
		if (accounts[i].port == entry->port)
			account = &accounts[i];
	if (!account)
		account = (struct account *)nt_buffer_extend(&ledger->accounts, sizeof(*account));
	if (!account)
		return;
	account->port = entry->port;
	account->loss.records += entry->worth.records;
	account->loss.bytes += entry->worth.bytes;
}

void nt_ledger_to_entries(const struct nt_ledger *ledger, s64 time_ns, struct nt_buffer *entries)
{
	const struct account *accounts = (const struct account *)ledger->accounts.data;

	for (size_t i = 0; i < ledger->accounts.size / sizeof(*accounts); i++)
		nt_queue_add_event(entries, time_ns, accounts[i].port, NAVTTY_RECORD_LOSS,
				   &accounts[i].loss, sizeof(accounts[i].loss));
}
