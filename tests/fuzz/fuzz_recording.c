// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The packets of recordings and captures, inside a sound pcap file. The input is split
 * before each "NVTY", so that a real recording is a seed. Its first byte chooses how to read.
 */
#include <pcap/pcap.h>

#include "read_file.h"

static void add_packets(pcap_dumper_t *dumper, const uint8_t *at, const uint8_t *end, size_t skip)
{
	struct pcap_pkthdr header = {};

	while (end - at > (ptrdiff_t)skip) {
		const uint8_t *next = memmem(at + skip + 1, end - at - skip - 1, "NVTY", 4) ?: end;

		header.caplen = next - at - skip;
		header.len = header.caplen;
		header.ts.tv_sec += next[-1] & 1;
		pcap_dump((u_char *)dumper, &header, at + skip);
		at = next;
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	static const int links[] = { DLT_EN10MB, DLT_USER0, DLT_RAW, DLT_USER0 };
	pcap_dumper_t *dumper;
	size_t file_size;
	pcap_t *pcap;
	char *file;
	int link;

	if (!size)
		return 0;
	link = links[data[0] % 4];
	pcap = pcap_open_dead(link, 65535);
	dumper = pcap_dump_fopen(pcap, open_memstream(&file, &file_size));
	add_packets(dumper, data, data + size, link == DLT_USER0 ? 0 : 4);
	pcap_dump_close(dumper);
	pcap_close(pcap);
	read_file(file, file_size, data[0] & 2 ? "auto" : NULL);
	free(file);
	return 0;
}
