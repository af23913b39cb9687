// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* The module, its ports and their timers. */
#include <linux/module.h>
#include <linux/platform_device.h>
#include <linux/vmalloc.h>

#include "../compat.h"
#include "sim.h"

#define PORTS_MAX	64

static unsigned int port_count = 16;
module_param_named(ports, port_count, uint, 0444);
MODULE_PARM_DESC(ports, "Number of ports, 1 to 64 (default 16)");

static struct sim_port *ports[PORTS_MAX + 1];	/* ends with NULL */
static struct platform_device *board;

static struct uart_driver driver = {
	.owner = THIS_MODULE,
	.driver_name = KBUILD_MODNAME,
	.dev_name = SIM_TTY_NAME,
};

/* No timer runs on the raw clock. One that a slew makes early finds nothing due, and is reset. */
void sim_arm_timer(struct sim_port *port)
{
	s64 next_ns = min(sim_wire_next_ns(port), sim_gnss_next_ns(port));
	s64 raw_ns = ktime_get_raw_ns();

	lockdep_assert_held(&port->uart.lock);
	if (next_ns != SIM_NEVER)
		hrtimer_start(&port->timer, ktime_add_ns(ktime_get(), max(next_ns - raw_ns, 0LL)),
			      HRTIMER_MODE_ABS);
}

static enum hrtimer_restart interrupt(struct hrtimer *timer)
{
	struct sim_port *port = container_of(timer, struct sim_port, timer);
	unsigned long flags;
	s64 now_ns;

	uart_port_lock_irqsave(&port->uart, &flags);
	now_ns = ktime_get_raw_ns();
	sim_gnss_run(port, now_ns);
	sim_wire_run(port, now_ns);
	sim_arm_timer(port);
	uart_port_unlock_irqrestore(&port->uart, flags);
	return HRTIMER_NORESTART;
}

/* The sensor goes on sending while its port is unplugged. The caller arms the timer again. */
int sim_plug(struct sim_port *port, bool plugged)
{
	int error = 0;

	lockdep_assert_held(&port->mutex);
	if (plugged == port->setting[SIM_PLUGGED])
		return 0;
	if (plugged) {
		hrtimer_cancel(&port->timer);
		port->uart.type = PORT_GENERIC;
		error = uart_add_one_port(&driver, &port->uart);
	} else {
		uart_remove_one_port(&driver, &port->uart);
	}
	if (!error)
		port->setting[SIM_PLUGGED] = plugged;
	return error;
}

static int add_port(unsigned int line)
{
	struct sim_port *port = vzalloc(sizeof(*port));
	int error;

	if (!port)
		return -ENOMEM;
	ports[line] = port;
	mutex_init(&port->mutex);
	init_waitqueue_head(&port->room_wait);
	init_waitqueue_head(&port->tx_wait);
	hrtimer_init(&port->timer, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	port->timer.function = interrupt;
	port->uart.dev = &board->dev;
	port->uart.line = line;
	sim_control_init(port);
	sim_uart_init(port);
	sim_wire_init(port);
	sim_gnss_init(port);

	mutex_lock(&port->mutex);
	error = sim_plug(port, true);
	mutex_unlock(&port->mutex);
	return error;
}

static void remove_ports(void)
{
	struct sim_port **port;

	for (port = ports; *port; port++) {
		mutex_lock(&(*port)->mutex);
		sim_plug(*port, false);
		mutex_unlock(&(*port)->mutex);
		hrtimer_cancel(&(*port)->timer);
		vfree(*port);
	}
}

static int __init sim_init(void)
{
	unsigned int line;
	int error;

	if (port_count < 1 || port_count > PORTS_MAX) {
		pr_err(KBUILD_MODNAME ": ports must be 1 to %d\n", PORTS_MAX);
		return -EINVAL;
	}
	sim_time_init();
	driver.nr = port_count;
	error = uart_register_driver(&driver);
	if (error)
		return error;
	board = platform_device_register_simple(KBUILD_MODNAME, PLATFORM_DEVID_NONE, NULL, 0);
	if (IS_ERR(board)) {
		error = PTR_ERR(board);
		goto unregister_driver;
	}
	for (line = 0; line < port_count; line++) {
		error = add_port(line);
		if (error)
			goto remove_ports;
	}
	sim_control_create(ports);
	return 0;

remove_ports:
	remove_ports();
	platform_device_unregister(board);
unregister_driver:
	uart_unregister_driver(&driver);
	return error;
}

static void __exit sim_exit(void)
{
	sim_control_remove();
	remove_ports();
	platform_device_unregister(board);
	uart_unregister_driver(&driver);
}

module_init(sim_init);
module_exit(sim_exit);

MODULE_DESCRIPTION("Virtual serial ports with true wire timing and a pulse on DCD");
MODULE_LICENSE("Dual MIT/GPL");
