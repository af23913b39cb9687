// SPDX-License-Identifier: GPL-2.0-only OR MIT
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/module.h>
#include <linux/pps_kernel.h>

#include "compat.h"
#include "port.h"
#include "timebase.h"

#define USB_POLL_NS	NSEC_PER_MSEC	/* one full-speed frame */

/* Only serial_core has set_ldisc(). Other drivers, as those for USB, report DCD unasked. */
static struct uart_state *find_uart(struct tty_struct *tty)
{
	return tty->ops->set_ldisc && tty->driver->driver_state ? tty->driver_data : NULL;
}

/* Do what a UART driver does for N_PPS. The flag keeps the interrupt through termios changes. */
static void enable_interrupt(struct nt_dcd *dcd, struct uart_state *state)
{
	struct uart_port *uart;

	mutex_lock(&state->port.mutex);
	uart = state->uart_port;
	if (uart && uart->ops->enable_ms && tty_port_initialized(&state->port)) {
		dcd->owns_flag = !(uart->flags & UPF_HARDPPS_CD);
		uart->flags |= UPF_HARDPPS_CD;
		uart_port_lock_irq(uart);
		uart->ops->enable_ms(uart);
		uart_port_unlock_irq(uart);
	}
	mutex_unlock(&state->port.mutex);
}

/* The driver turns the interrupt off when it next looks: at the change of discipline or close. */
static void release_interrupt(struct uart_state *state)
{
	mutex_lock(&state->port.mutex);
	if (state->uart_port)
		state->uart_port->flags &= ~UPF_HARDPPS_CD;
	mutex_unlock(&state->port.mutex);
}

/*
 * tty_set_ldisc() lets the driver turn the interrupt off after our open(), so
 * wait for it to finish. Sleeping on its lock would deadlock with our close().
 */
static void enable_after_attach(struct work_struct *work)
{
	struct nt_port *port = container_of(work, struct nt_port, dcd.enable_work.work);
	struct tty_ldisc *ldisc = tty_ldisc_ref(port->tty);

	if (!ldisc) {
		schedule_delayed_work(&port->dcd.enable_work, 1);
		return;
	}
	enable_interrupt(&port->dcd, find_uart(port->tty));
	tty_ldisc_deref(ldisc);
}

static void record_work(struct work_struct *work)
{
	struct nt_port *port = container_of(work, struct nt_port, dcd.record_work);
	struct nt_edge edge;

	mutex_lock(&port->lock);
	while (kfifo_get(&port->dcd.edges, &edge)) {
		struct navtty_pulse pulse = { .edge = edge.edge };

		nt_port_add_event(port, NAVTTY_RECORD_PULSE, edge.stamp_ns, &pulse, sizeof(pulse));
	}
	nt_port_announce(port);
	mutex_unlock(&port->lock);
}

static bool admit_edge(struct nt_dcd *dcd, const struct nt_edge *edge)
{
	if (edge->stamp_ns - dcd->second_ns >= NSEC_PER_SEC) {
		dcd->second_ns = edge->stamp_ns;
		dcd->second_edges = 0;
	}
	return dcd->second_edges++ < NT_EDGES_PER_SECOND && kfifo_put(&dcd->edges, *edge);
}

void nt_dcd_change(struct nt_port *port, bool active)
{
	struct nt_dcd *dcd = &port->dcd;
	struct system_time_snapshot now;
	struct pps_event_time time;
	struct nt_edge edge;

	ktime_get_snapshot(&now);
	if (!dcd->watched)
		return;

	edge = (struct nt_edge){ now.raw, active ? NAVTTY_EDGE_RISING : NAVTTY_EDGE_FALLING };
	nt_port_count(port, EDGES, 1);
	if (!admit_edge(dcd, &edge)) {
		nt_port_count(port, DROPPED_EDGES, 1);
		return;
	}
	nt_timebase_add_edge(port->number, edge.edge, edge.stamp_ns, READ_ONCE(dcd->poll_ns));
	queue_work(system_highpri_wq, &dcd->record_work);

	time.ts_real = ktime_to_timespec64(now.real);
#ifdef CONFIG_NTP_PPS
	time.ts_raw = ktime_to_timespec64(now.raw);
#endif
	if (IS_REACHABLE(CONFIG_PPS) && dcd->pps)
		pps_event(dcd->pps, &time, active ? PPS_CAPTUREASSERT : PPS_CAPTURECLEAR, NULL);
}

static void register_source(struct nt_port *port)
{
	struct pps_source_info info = {
		.mode = PPS_CAPTUREBOTH | PPS_OFFSETASSERT | PPS_OFFSETCLEAR | PPS_CANWAIT |
			PPS_TSFMT_TSPEC,
		.owner = THIS_MODULE,
	};
	struct pps_device *pps;

	snprintf(info.name, sizeof(info.name), "navtty%u", port->number);
	snprintf(info.path, sizeof(info.path), "/dev/%.26s", port->tty_name);
	pps = pps_register_source(&info, PPS_CAPTUREBOTH | PPS_OFFSETASSERT | PPS_OFFSETCLEAR);
	if (IS_ERR(pps)) {
		pr_notice("%s gets no /dev/pps (%pe); its pulse still serves our clock\n",
			  port->tty_name, pps);
		return;
	}
	port->dcd.pps = pps;
	port->dcd.pps_index = pps->id;
}

void nt_dcd_follow_line(struct nt_port *port)
{
	bool polled = !find_uart(port->tty) || port->line.batching == NAVTTY_BATCHING_TIMER;

	lockdep_assert_held(&port->lock);

	WRITE_ONCE(port->dcd.poll_ns, polled ? USB_POLL_NS : 0);
}

void nt_dcd_start(struct nt_port *port, bool watch)
{
	struct nt_dcd *dcd = &port->dcd;

	INIT_KFIFO(dcd->edges);
	INIT_WORK(&dcd->record_work, record_work);
	INIT_DELAYED_WORK(&dcd->enable_work, enable_after_attach);
	dcd->pps_index = -1;
	dcd->watched = watch && port->tty->ops->tiocmget;
	if (!dcd->watched)
		return;

	if (IS_REACHABLE(CONFIG_PPS))
		register_source(port);
	if (find_uart(port->tty))
		schedule_delayed_work(&dcd->enable_work, 0);
}

void nt_dcd_stop(struct nt_port *port)
{
	struct nt_dcd *dcd = &port->dcd;

	cancel_delayed_work_sync(&dcd->enable_work);
	flush_work(&dcd->record_work);
	if (dcd->owns_flag)
		release_interrupt(find_uart(port->tty));
	if (IS_REACHABLE(CONFIG_PPS) && dcd->pps)
		pps_unregister_source(dcd->pps);
}
