// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "print.h"

static int run(int argc, char **argv)
{
	return print_source(argc, argv, "-");
}

const struct command decode_command = {
	.name = "decode",
	.summary = "print the telegrams of a file as JSON lines or CSV",
	.usage = "Usage: navtty decode [-f FORMAT]... [--all] [--csv] [FILE]\n"
		 "Print one JSON object for each valid frame, and a summary of what was rejected.\n"
		 "FILE, or standard input, holds raw bytes, a logger's text, a recording, or a\n"
		 "pcap or pcapng capture of UDP. Input with no frame in it is a failure.\n\n"
		 PRINT_USAGE
		 "\nExamples:\n"
		 "  navtty decode seapath.log\n"
		 "  navtty decode -f tss1,dialect=orion motion.raw\n"
		 "  navtty decode --csv --port 1 survey.pcap >gyro.csv\n",
	.run = run,
};
