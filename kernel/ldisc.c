// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The tty layer runs open() and close() alone, and every other callback between
 * them, so disc_data is always a live port.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/poll.h>
#include <linux/sizes.h>

#include "compat.h"
#include "device.h"
#include "ldisc.h"
#include "netlink.h"
#include "receive.h"
#include "relay.h"

#define MEMORY_KIB_MIN	256
#define MEMORY_KIB_MAX	65536
/* Of a port's memory, for vmalloc's page list, the devices and their sysfs entries */
#define OVERHEAD_SIZE	SZ_16K

static_assert(sizeof(struct nt_port) + OVERHEAD_SIZE + 2 * NAVTTY_RECORD_MAX <
	      MEMORY_KIB_MIN * SZ_1K);

static int ldisc_number = NAVTTY_LDISC;
module_param_named(ldisc, ldisc_number, int, 0444);
MODULE_PARM_DESC(ldisc, "number of the line discipline (default 29)");

static int set_memory_kib(const char *text, const struct kernel_param *parameter)
{
	return param_set_uint_minmax(text, parameter, MEMORY_KIB_MIN, MEMORY_KIB_MAX);
}

static const struct kernel_param_ops memory_kib_ops = {
	.set = set_memory_kib,
	.get = param_get_uint,
};

static unsigned int memory_kib = 512;
module_param_cb(memory_kib, &memory_kib_ops, &memory_kib, 0644);
MODULE_PARM_DESC(memory_kib, "memory of each new port, 256 to 65536 KiB (default 512)");

static bool watch_dcd = true;
module_param_named(dcd, watch_dcd, bool, 0644);
MODULE_PARM_DESC(dcd, "take pulses from the DCD line of each new port (default Y)");

static bool is_pty(const struct tty_struct *tty)
{
	return tty->driver->type == TTY_DRIVER_TYPE_PTY;
}

/*
 * Make the driver report every line error and send no flow control of its own,
 * and keep a pulse on DCD from hanging up the line.
 */
static void enforce_termios(struct tty_struct *tty)
{
	struct ktermios before = tty->termios;

	lockdep_assert_held_write(&tty->termios_rwsem);

	if (is_pty(tty))
		return;
	tty->termios.c_iflag &= ~(IGNPAR | IGNBRK | IXOFF | IXON);
	tty->termios.c_iflag |= INPCK | BRKINT;
	tty->termios.c_cflag |= CREAD | CLOCAL;
	if (tty->ops->set_termios &&
	    (tty->termios.c_iflag != before.c_iflag || tty->termios.c_cflag != before.c_cflag))
		tty->ops->set_termios(tty, &before);
	/* The last discipline may have taken a sensor's byte for an XOFF. */
	if (before.c_iflag & IXON && !tty->flow.tco_stopped)
		start_tty(tty);
}

static u8 parity_letter(tcflag_t flags)
{
	if (!(flags & PARENB))
		return 'N';
	if (flags & CMSPAR)
		return flags & PARODD ? 'M' : 'S';
	return flags & PARODD ? 'O' : 'E';
}

/* Returns whether the line's settings have changed. */
static bool follow_termios(struct nt_port *port, struct tty_struct *tty)
{
	struct navtty_line line;
	bool changed;

	enforce_termios(tty);

	mutex_lock(&port->lock);
	line = port->line;
	/* A pty has no wire to date its bytes back along. */
	line.baud = is_pty(tty) ? 0 : tty_termios_baud_rate(&tty->termios);
	line.data_bits = tty_get_char_size(tty->termios.c_cflag);
	line.parity = parity_letter(tty->termios.c_cflag);
	line.stop_bits = C_CSTOPB(tty) ? 2 : 1;
	changed = nt_receive_set_line(port, &line);
	nt_port_announce(port);
	mutex_unlock(&port->lock);
	return changed;
}

static void start_port(struct nt_port *port, struct tty_struct *tty)
{
	nt_receive_init(port);
	nt_relay_start(port);
	down_write(&tty->termios_rwsem);
	follow_termios(port, tty);
	up_write(&tty->termios_rwsem);
	nt_marks_start(&port->marks, tty);
	nt_dcd_start(port, READ_ONCE(watch_dcd));

	/* Nobody knows when the bytes came that the last discipline left. */
	tty_ldisc_flush(tty);
	tty_unthrottle(tty);
	set_bit(TTY_DO_WRITE_WAKEUP, &tty->flags);
}

static void stop_port(struct nt_port *port)
{
	nt_dcd_stop(port);

	mutex_lock(&port->tx_lock);
	mutex_lock(&port->lock);
	nt_receive_cut(port);
	nt_port_announce(port);
	/* Pairs with is_detached(), whose callers go on to read the last records. */
	smp_store_release(&port->detached, true);
	mutex_unlock(&port->lock);
	mutex_unlock(&port->tx_lock);
	wake_up_interruptible_all(&port->read_wait);
	wake_up_interruptible_all(&port->write_wait);

	clear_bit(TTY_DO_WRITE_WAKEUP, &port->tty->flags);
	cancel_delayed_work_sync(&port->silence_work);
	nt_relay_finish(port);
	nt_marks_stop(&port->marks);
}

static int ldisc_open(struct tty_struct *tty)
{
	struct nt_port *port;
	int error;

	if (!capable(CAP_NET_ADMIN))
		return -EPERM;

	port = nt_port_new(tty, round_down(READ_ONCE(memory_kib) * SZ_1K - OVERHEAD_SIZE, SZ_4K));
	if (port == ERR_PTR(-ENOSPC))
		pr_notice_ratelimited("all %d ports are in use\n", NT_PORTS_MAX);
	if (IS_ERR(port))
		return PTR_ERR(port);
	start_port(port, tty);
	nt_port_list(port);
	error = nt_device_add(port);
	if (error) {
		stop_port(port);
		nt_port_retire(port);
		return error;
	}

	tty->disc_data = port;
	nt_netlink_notify_port(port, NAVTTY_CMD_PORT_ATTACHED);
	pr_info("%s is navtty%u\n", port->tty_name, port->number);
	return 0;
}

static void ldisc_close(struct tty_struct *tty)
{
	struct nt_port *port = tty->disc_data;

	tty->disc_data = NULL;
	nt_device_remove(port);
	stop_port(port);
	nt_netlink_notify_port(port, NAVTTY_CMD_PORT_DETACHED);
	nt_port_retire(port);
}

/* Or the next open() of the tty would attach again, before the driver has started the port. */
static void ldisc_hangup(struct tty_struct *tty)
{
	down_write(&tty->termios_rwsem);
	tty->termios.c_line = N_TTY;
	up_write(&tty->termios_rwsem);
}

static void ldisc_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	if (follow_termios(tty->disc_data, tty))
		nt_netlink_notify_port(tty->disc_data, NAVTTY_CMD_PORT_CHANGED);
}

static int ldisc_ioctl(struct tty_struct *tty, unsigned int command, unsigned long argument)
{
	struct nt_port *port = tty->disc_data;

	if (command == NAVTTY_IOC_GET_PORT)
		return put_user(port->number, (u32 __user *)argument);
	/* It would clear CLOCAL without a call of our set_termios(). */
	if (command == TIOCSSOFTCAR && !is_pty(tty))
		return 0;
	return n_tty_ioctl_helper(tty, command, argument);
}

/* What the flush dropped shows at the next byte: see nt_marks_find_hole(). */
static void ldisc_flush_buffer(struct tty_struct *tty)
{
	struct nt_port *port = tty->disc_data;

	if (!test_bit(TTY_HUPPING, &tty->flags))
		nt_port_count(port, FLUSHES, 1);
}

static nt_rx_count_t ldisc_receive(struct tty_struct *tty, const u8 *bytes,
				   const nt_rx_flag_t *flags, nt_rx_count_t size)
{
	size = nt_receive(tty->disc_data, bytes, (const u8 *)flags, size);
	/* Between ptys it falls to the reader to wake a writer that has filled the buffer. */
	if (tty->link)
		tty_wakeup(tty->link);
	return size;
}

static void ldisc_write_wakeup(struct tty_struct *tty)
{
	struct nt_port *port = tty->disc_data;

	wake_up_interruptible_poll(&port->write_wait, EPOLLOUT | EPOLLWRNORM);
}

static void ldisc_dcd_change(struct tty_struct *tty, nt_dcd_level_t level)
{
	nt_dcd_change(tty->disc_data, level);
}

static struct tty_ldisc_ops ldisc_ops = {
	.owner = THIS_MODULE,
	.name = KBUILD_MODNAME,
	.open = ldisc_open,
	.close = ldisc_close,
	.hangup = ldisc_hangup,
	.set_termios = ldisc_set_termios,
	.ioctl = ldisc_ioctl,
	.flush_buffer = ldisc_flush_buffer,
	.receive_buf2 = ldisc_receive,
	.write_wakeup = ldisc_write_wakeup,
	.dcd_change = ldisc_dcd_change,
};

/* tty_register_ldisc() replaces another discipline without a word, and only /proc lists them. */
static bool is_taken(int number)
{
	struct file *file = filp_open("/proc/tty/ldiscs", O_RDONLY, 0);
	char list[NR_LDISCS * 24] = "", line_end[16];
	loff_t offset = 0;

	if (IS_ERR(file))
		return number == N_TTY;
	kernel_read(file, list, sizeof(list) - 1, &offset);
	filp_close(file, NULL);
	snprintf(line_end, sizeof(line_end), " %d\n", number);
	return strstr(list, line_end);
}

int nt_ldisc_register(void)
{
	if (ldisc_number < 0 || ldisc_number >= NR_LDISCS) {
		pr_err("ldisc must be 1 to %d\n", NR_LDISCS - 1);
		return -EINVAL;
	}
	if (is_taken(ldisc_number)) {
		pr_err("line discipline %d is taken; choose another with ldisc=\n", ldisc_number);
		return -EBUSY;
	}
	ldisc_ops.num = ldisc_number;
	return tty_register_ldisc(&ldisc_ops);
}

void nt_ldisc_unregister(void)
{
	tty_unregister_ldisc(&ldisc_ops);
}
