// The agent's condition, for Prometheus.
#ifndef RINGSMITH_AGENT_DAEMON_REPLIES_METRICS_H_
#define RINGSMITH_AGENT_DAEMON_REPLIES_METRICS_H_

#include <vector>

#include "agent/daemon/agent.h"
#include "platform/system/metrics.h"

namespace ringsmith {

std::vector<Metric> MetricsOf(const Agent& agent);

}  // namespace ringsmith

#endif  // RINGSMITH_AGENT_DAEMON_REPLIES_METRICS_H_
