image:
  # Build the Dockerfile, push it to your own registry, and name it here.
  repository: lowvar
  # By default, the chart's appVersion.
  tag: ""
  pullPolicy: IfNotPresent
  pullSecrets: []

# An existing Secret whose value is owner:key,owner:sha256:HEX,...
apiKeys:
  secretName: lowvar-api-keys
  key: api-keys

database:
  # Such as jdbc:postgresql://postgres:5432/lowvar. Empty: one pod, on SQLite in a volume.
  url: ""
  # An existing Secret with the user's name and password.
  secretName: lowvar-database
  usernameKey: username
  passwordKey: password

# The service's own settings, for every pod, such as lowvar.retention: 30d
settings: {}

# Without a database URL.
standalone:
  resources:
    requests: {cpu: "2", memory: 2Gi}
    limits: {cpu: "2", memory: 2Gi}
  volume:
    size: 20Gi
    storageClass: ""
    existingClaim: ""

# With a database URL. The JVM sizes its heap and threads from the limits. The API refuses jobs
# too large for its own heap, so give it as much memory as a worker.
api:
  replicas: 2
  resources:
    requests: {cpu: 500m, memory: 2Gi}
    limits: {cpu: "2", memory: 2Gi}
worker:
  replicas: 2
  resources:
    requests: {cpu: "2", memory: 2Gi}
    limits: {cpu: "2", memory: 2Gi}

# Workers follow the queue. The cluster must serve the metric through its external metrics API.
autoscaling:
  enabled: false
  minReplicas: 1
  maxReplicas: 10
  metric: lowvar_queue_depth
  # Labels that pick this release's series.
  matchLabels: {}
  queuedJobsPerWorker: 4

disruptionBudget:
  enabled: true
  maxUnavailable: 1

service:
  type: ClusterIP
  port: 80

ingress:
  enabled: false
  className: ""
  host: ""
  tlsSecretName: ""
  # Allow large bodies, replies held for 60 s, and unbuffered event streams.
  annotations: {}

# Large uploads wait in /tmp.
temporarySize: 4Gi

# Set the user and groups to null where the platform assigns them.
podSecurityContext:
  runAsNonRoot: true
  runAsUser: 10001
  runAsGroup: 10001
  fsGroup: 10001
  seccompProfile: {type: RuntimeDefault}

podAnnotations: {}
nodeSelector: {}
tolerations: []
affinity: {}
