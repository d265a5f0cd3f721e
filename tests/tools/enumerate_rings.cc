// Lists every ring of a multigraph, one per line as link indices.
// stdin: nodes links max_nodes max_km cap, then "u v km" per link. Exit 3 past `cap` rings.
#include <cstdio>
#include <cstdlib>
#include <queue>
#include <vector>
struct Arc {
  int to, link;
  double km;
};
std::vector<std::vector<Arc>> adj;
std::vector<char> seen;
std::vector<int> path, hops;
int first, goal, max_nodes;
double max_km;
long cap, count;
void Walk(int at, double km) {
  for (auto [to, link, len] : adj[at]) {
    if (link <= first || km + len > max_km + 1e-9) continue;
    if (to == goal) {
      if (++count > cap) std::exit(3);
      for (int e : path) std::printf("%d ", e);
      std::printf("%d\n", link);
    } else if (!seen[to] && int(path.size()) + 1 + hops[to] <= max_nodes) {
      seen[to] = 1, path.push_back(link);
      Walk(to, km + len);
      seen[to] = 0, path.pop_back();
    }
  }
}
int main() {
  int n, m;
  if (std::scanf("%d %d %d %lf %ld", &n, &m, &max_nodes, &max_km, &cap) != 5) return 2;
  adj.resize(n), seen.resize(n);
  std::vector<int> u(m), v(m);
  std::vector<double> km(m);
  for (int e = 0; e < m; ++e) {
    if (std::scanf("%d %d %lf", &u[e], &v[e], &km[e]) != 3) return 2;
    adj[u[e]].push_back({v[e], e, km[e]}), adj[v[e]].push_back({u[e], e, km[e]});
  }
  for (first = 0; first < m; ++first) {  // `first` is the ring's lowest link index.
    goal = u[first];
    hops.assign(n, 1 << 20), hops[goal] = 0;
    std::queue<int> q;
    for (q.push(goal); !q.empty(); q.pop())
      for (auto a : adj[q.front()])
        if (a.link > first && hops[a.to] == 1 << 20) hops[a.to] = hops[q.front()] + 1, q.push(a.to);
    path = {first}, seen[v[first]] = 1;
    Walk(v[first], km[first]);
    seen[v[first]] = 0;
  }
}
