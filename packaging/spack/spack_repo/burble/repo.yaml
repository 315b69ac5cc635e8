repo:
  namespace: burble
  api: v2.0
