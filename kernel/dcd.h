/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A port's DCD line: a PPS source, the clock's pulse, and pulse records. */
#ifndef NAVTTY_DCD_H
#define NAVTTY_DCD_H

#include <linux/kfifo.h>
#include <linux/workqueue.h>

/* More are noise, such as from a floating input, and are only counted. */
#define NT_EDGES_PER_SECOND	256

struct nt_port;

struct nt_edge {
	s64 stamp_ns;
	u32 edge;	/* enum navtty_edge */
};

struct nt_dcd {
	/* Fixed while the port is attached */
	bool watched;
	struct pps_device *pps;
	int pps_index;			/* or -1 */

	u32 poll_ns;			/* how long an edge may wait for the bus */

	/* The driver's, which serialises its calls */
	s64 second_ns;
	u32 second_edges;
	DECLARE_KFIFO(edges, struct nt_edge, NT_EDGES_PER_SECOND);

	struct work_struct record_work;
	struct delayed_work enable_work;
	bool owns_flag;			/* under the tty port's mutex */
};

void nt_dcd_start(struct nt_port *port, bool watch);
void nt_dcd_stop(struct nt_port *port);
void nt_dcd_change(struct nt_port *port, bool active);

/* Call with the port's lock held, when its line has changed. */
void nt_dcd_follow_line(struct nt_port *port);

#endif /* NAVTTY_DCD_H */
