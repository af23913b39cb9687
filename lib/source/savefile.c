// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * libpcap cannot leave a packet half read. So it is called only when all that it will
 * read is here, and this file knows just enough of the formats to tell that.
 */
#include "core/bytes.h"
#include "recording/packet.h"
#include "savefile.h"

#define RUN_MAX_MIB		16	/* libpcap's own limit on a block */
#define RUN_MAX			((size_t)RUN_MAX_MIB << 20)
#define BLOCK_START_SIZE	12	/* holds the length in either format */

enum pcapng_block {
	PCAPNG_INTERFACE = 1,
	PCAPNG_OLD_PACKET = 2,
	PCAPNG_SIMPLE_PACKET = 3,
	PCAPNG_PACKET = 6,
};

bool nt_starts_as_savefile(const u8 *bytes, size_t size)
{
	/* pcap in both precisions, then pcapng, whose first four bytes could be blank lines */
	static const char magics[][NT_SAVEFILE_MAGIC_SIZE + 1] = {
		"\xd4\xc3\xb2\xa1........", "\xa1\xb2\xc3\xd4........",
		"\x4d\x3c\xb2\xa1........", "\xa1\xb2\x3c\x4d........",
		"\n\r\r\n....\x4d\x3c\x2b\x1a", "\n\r\r\n....\x1a\x2b\x3c\x4d",
	};

	size = min_t(size_t, size, NT_SAVEFILE_MAGIC_SIZE);
	for (size_t i = 0; i < ARRAY_SIZE(magics); i++) {
		size_t same = 0;

		while (same < size &&
		       (magics[i][same] == '.' || (u8)magics[i][same] == bytes[same]))
			same++;
		if (same == size)
			return true;
	}
	return false;
}

void nt_savefile_init(struct nt_savefile *savefile, struct nt_input *input)
{
	savefile->input = input;
	savefile->is_pcapng = input->at[0] == '\n';
	savefile->big_endian = savefile->is_pcapng ? input->at[8] == 0x1a : input->at[0] == 0xa1;
}

void nt_savefile_release(struct nt_savefile *savefile)
{
	if (savefile->pcap)
		pcap_close(savefile->pcap);
	nt_buffer_release(&savefile->run);
}

static u64 block_u32(const struct nt_savefile *savefile, size_t offset)
{
	return nt_load(savefile->run.data + savefile->block_at + offset, 4, savefile->big_endian);
}

/* As far as it is known yet */
static u64 block_size(const struct nt_savefile *savefile)
{
	if (savefile->run.size < savefile->block_at + BLOCK_START_SIZE)
		return BLOCK_START_SIZE;
	if (savefile->is_pcapng)
		return max_t(u64, block_u32(savefile, 4), BLOCK_START_SIZE);
	return savefile->pcap ? NT_PCAP_PACKET_HEADER_SIZE + block_u32(savefile, 8) :
				NT_PCAP_FILE_HEADER_SIZE;
}

/* Opening a pcapng file reads up to its first interface, and the rest up to a packet. */
static bool block_ends_run(const struct nt_savefile *savefile)
{
	u64 type = block_u32(savefile, 0);

	if (!savefile->is_pcapng)
		return true;
	if (!savefile->pcap)
		return type == PCAPNG_INTERFACE;
	return type == PCAPNG_PACKET || type == PCAPNG_SIMPLE_PACKET || type == PCAPNG_OLD_PACKET;
}

/* A run that is cut off or too long is handed over too, for libpcap to name the fault. */
static enum nt_step gather(struct nt_savefile *savefile)
{
	struct nt_input *input = savefile->input;
	struct nt_buffer *run = &savefile->run;
	enum nt_step step = NT_GOT;

	if (savefile->given) {
		nt_buffer_clear(run);
		savefile->block_at = 0;
		savefile->given = 0;
	}
	while (step == NT_GOT && run->size < RUN_MAX && !run->failed) {
		u64 missing = savefile->block_at + block_size(savefile) - run->size;
		size_t size = min_t(u64, missing, nt_input_size(input));

		if (size) {
			nt_buffer_add(run, input->at, size);
			input->at += size;
		} else if (missing ? input->ended : block_ends_run(savefile)) {
			break;
		} else if (missing) {
			step = nt_input_fill(input);
		} else {
			savefile->block_at = run->size;
		}
	}
	return run->failed ? nt_fail(ENOMEM, "out of memory") : step;
}

static ssize_t read_run(void *cookie, char *bytes, size_t size)
{
	struct nt_savefile *savefile = cookie;

	size = min(size, savefile->run.size - savefile->given);
	memcpy(bytes, savefile->run.data + savefile->given, size);
	savefile->given += size;
	return (ssize_t)size;
}

enum nt_step nt_savefile_read_header(struct nt_savefile *savefile)
{
	const char *name = savefile->input->source->name;
	enum nt_step step = gather(savefile);
	char error[PCAP_ERRBUF_SIZE];
	FILE *stream;

	if (step != NT_GOT)
		return step;
	stream = fopencookie(savefile, "r", (cookie_io_functions_t){ .read = read_run });
	if (!stream)
		return nt_fail_errno("cannot read %s", name);
	savefile->pcap = pcap_fopen_offline_with_tstamp_precision(stream,
								  PCAP_TSTAMP_PRECISION_NANO,
								  error);
	if (savefile->pcap)
		return NT_GOT;
	fclose(stream);
	return nt_fail(EBADMSG, "%s: %s", name, error);
}

enum nt_step nt_savefile_next(struct nt_savefile *savefile)
{
	struct navtty_source *source = savefile->input->source;
	enum nt_step step = gather(savefile);
	struct pcap_pkthdr *header;
	int result;

	if (step != NT_GOT)
		return step;
	result = pcap_next_ex(savefile->pcap, &header, &savefile->bytes);
	if (result == 1) {
		savefile->size = header->caplen;
		/* The seconds of a pcap file are unsigned, and so reach beyond 2038. */
		savefile->time_ns = (s64)(u32)header->ts.tv_sec * NSEC_PER_SEC +
				    (u32)header->ts.tv_usec;
		return NT_GOT;
	}
	if (!feof(pcap_file(savefile->pcap)))
		return nt_fail(EBADMSG, "%s: %s", source->name, pcap_geterr(savefile->pcap));
	if (!savefile->input->ended)
		return nt_fail(EBADMSG, "%s has no whole packet within %d MiB", source->name,
			       RUN_MAX_MIB);
	if (result == PCAP_ERROR && !source->finishing)
		nt_source_warn(source, "the file is cut off in its last packet");
	return NT_ENDED;
}
