// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <poll.h>

#include "savefile.h"

/* libpcap cannot leave a packet half read, so inside one this waits. */
static ssize_t read_input(void *cookie, char *bytes, size_t size)
{
	struct nt_savefile *savefile = cookie;
	struct nt_input *input = savefile->input;

	while (!nt_input_size(input) && !input->ended) {
		struct pollfd pollfd = { .fd = input->source->fd, .events = POLLIN };
		enum nt_step step = nt_input_fill(input);

		if (step == NT_FAILED)
			return -1;
		if (step == NT_WAIT && poll(&pollfd, 1, -1) < 0)
			navtty_source_finish(input->source);
	}
	size = min(size, nt_input_size(input));
	memcpy(bytes, input->at, size);
	input->at += size;
	savefile->given += (off_t)size;
	return (ssize_t)size;
}

/* Serves ftello(), which tells whether the stream has bytes left in its buffer. */
static int tell(void *cookie, off64_t *offset, int whence)
{
	const struct nt_savefile *savefile = cookie;

	if (*offset || whence != SEEK_CUR) {
		errno = ESPIPE;
		return -1;
	}
	*offset = savefile->given;
	return 0;
}

int nt_savefile_open(struct nt_savefile *savefile, struct nt_input *input)
{
	const cookie_io_functions_t functions = { .read = read_input, .seek = tell };
	char error[PCAP_ERRBUF_SIZE];

	savefile->input = input;
	savefile->stream = fopencookie(savefile, "r", functions);
	if (!savefile->stream)
		return nt_fail_errno("cannot read %s", input->source->name);
	savefile->pcap = pcap_fopen_offline_with_tstamp_precision(savefile->stream,
								  PCAP_TSTAMP_PRECISION_NANO,
								  error);
	if (savefile->pcap)
		return 0;
	fclose(savefile->stream);
	return nt_fail(EBADMSG, "%s: %s", input->source->name, error);
}

void nt_savefile_close(struct nt_savefile *savefile)
{
	if (savefile->pcap)
		pcap_close(savefile->pcap);
}

static bool is_drained(const struct nt_savefile *savefile)
{
	return !nt_input_size(savefile->input) && !savefile->input->ended &&
	       ftello(savefile->stream) == savefile->given;
}

enum nt_step nt_savefile_next(struct nt_savefile *savefile)
{
	struct navtty_source *source = savefile->input->source;
	struct pcap_pkthdr *header;
	int result;

	if (navtty_source_is_live(source) && is_drained(savefile)) {
		enum nt_step step = nt_input_fill(savefile->input);

		if (step != NT_GOT)
			return step;
	}
	result = pcap_next_ex(savefile->pcap, &header, &savefile->bytes);
	if (result == 1) {
		savefile->size = header->caplen;
		/* The seconds of a pcap file are unsigned, and so reach beyond 2038. */
		savefile->time_ns = (s64)(u32)header->ts.tv_sec * NSEC_PER_SEC +
				    (u32)header->ts.tv_usec;
		return NT_GOT;
	}
	if (result == PCAP_ERROR && !feof(savefile->stream))
		return nt_fail(EBADMSG, "%s: %s", source->name, pcap_geterr(savefile->pcap));
	if (result == PCAP_ERROR && !source->finishing)
		nt_source_warn(source, "the file is cut off in its last packet");
	return NT_ENDED;
}
