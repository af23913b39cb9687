// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* navtty.ko: frames, decodes and stamps the telegrams of navigation sensors. */
#include <linux/module.h>

#include "device.h"
#include "ldisc.h"
#include "marks.h"
#include "netlink.h"
#include "relay.h"
#include "timebase.h"

static bool interrupt_stamps = true;
module_param(interrupt_stamps, bool, 0444);
MODULE_PARM_DESC(interrupt_stamps, "stamp in the driver's interrupt, through a kprobe (default Y)");

static int __init navtty_init(void)
{
	int error;

	error = nt_relay_init();
	if (error)
		return error;
	error = nt_device_init();
	if (error)
		goto exit_relay;
	nt_timebase_init();
	error = nt_netlink_register();
	if (error)
		goto exit_device;
	nt_timebase_start();
	if (interrupt_stamps)
		nt_marks_probe_register();
	error = nt_ldisc_register();
	if (error)
		goto unregister_probe;
	return 0;

unregister_probe:
	nt_marks_probe_unregister();
	nt_timebase_stop();
	nt_netlink_unregister();
exit_device:
	nt_device_exit();
exit_relay:
	nt_relay_exit();
	return error;
}

/* Every port and every reader holds the module, so none is left. */
static void __exit navtty_exit(void)
{
	nt_ldisc_unregister();
	nt_marks_probe_unregister();
	nt_timebase_stop();
	nt_netlink_unregister();
	nt_device_exit();
	nt_relay_exit();
}

module_init(navtty_init);
module_exit(navtty_exit);

MODULE_DESCRIPTION("Line discipline that decodes and time-stamps navigation sensors");
MODULE_LICENSE("Dual MIT/GPL");
MODULE_ALIAS_LDISC(NAVTTY_LDISC);
