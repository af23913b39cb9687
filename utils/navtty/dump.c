// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "print.h"

static int run(int argc, char **argv)
{
	return print_source(argc, argv, "/dev/navtty0");
}

const struct command dump_command = {
	.name = "dump",
	.summary = "print a live source as decode does",
	.usage = "Usage: navtty dump [OPTION...] [SOURCE]\n"
		 "Print a live source as \"navtty decode\" does. SOURCE is one of\n"
		 "  /dev/navttyN              a port of the module; /dev/navtty0 unless given\n"
		 "  netlink[:N]               all the module's ports, or one\n"
		 "  DEVICE[,BAUD[,8N1]]       a plain serial port; BAUD may be \"auto\"\n"
		 "  udp:[ADDRESS:]PORT        ADDRESS is 127.0.0.1 unless given; 0.0.0.0 is any\n"
		 "  udp:GROUP:PORT,INTERFACE  multicast\n"
		 "  tcp:HOST:PORT\n"
		 "On a port of the module, -f sets the formats for every reader.\n\n"
		 PRINT_USAGE
		 "\nExamples:\n"
		 "  navtty dump\n"
		 "  navtty dump -n 10 /dev/ttyUSB0,auto\n"
		 "  navtty dump -f mcom udp:0.0.0.0:3000\n",
	.run = run,
};
