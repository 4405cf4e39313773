{{- range $role := empty .Values.database.url | ternary (list "standalone") (list "api" "worker") }}
{{- $standalone := eq $role "standalone" }}
{{- $own := index $.Values $role }}
{{- with $ }}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: {{ include "lowvar.name" . }}-{{ $role }}
  labels: {{- include "lowvar.labels" . | nindent 4 }}
spec:
  {{- if $standalone }}
  # Two pods must never hold the SQLite file at once.
  replicas: 1
  strategy: {type: Recreate}
  {{- else if not (and (eq $role "worker") .Values.autoscaling.enabled) }}
  replicas: {{ $own.replicas }}
  {{- end }}
  selector:
    matchLabels: {{- include "lowvar.selector" . | nindent 6 }}
      app.kubernetes.io/component: {{ $role }}
  template:
    metadata:
      labels: {{- include "lowvar.labels" . | nindent 8 }}
        app.kubernetes.io/component: {{ $role }}
      annotations:
        {{- $scrape := dict "prometheus.io/scrape" "true" "prometheus.io/port" "8081" "prometheus.io/path" "/actuator/prometheus" }}
        {{- merge (dict) .Values.podAnnotations $scrape | toYaml | nindent 8 }}
    spec:
      automountServiceAccountToken: false
      # Kubernetes would set LOWVAR_PORT and the like, which read as settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 40
      securityContext: {{ toJson .Values.podSecurityContext }}
      nodeSelector: {{ toJson .Values.nodeSelector }}
      tolerations: {{ toJson .Values.tolerations }}
      affinity: {{ toJson .Values.affinity }}
      {{- with .Values.image.pullSecrets }}
      imagePullSecrets:
        {{- range . }}
        - name: {{ quote . }}
        {{- end }}
      {{- end }}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {{- include "lowvar.selector" . | nindent 14 }}
              app.kubernetes.io/component: {{ $role }}
      containers:
        - name: lowvar
          image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
          imagePullPolicy: {{ .Values.image.pullPolicy }}
          args:
            - --lowvar.role={{ ternary "all" $role $standalone }}
            # Probes and metrics need no key, so they have a port that the Service leaves out.
            - --management.server.port=8081
            {{- range $name, $value := merge (dict) .Values.settings (dict "logging.structured.format.console" "ecs") }}
            - {{ printf "--%s=%s" $name (kindIs "string" $value | ternary $value (toJson $value)) | quote }}
            {{- end }}
          env:
            {{- if ne $role "worker" }}
            {{- include "lowvar.secretEnv" (list "LOWVAR_API_KEYS" .Values.apiKeys.secretName .Values.apiKeys.key) | nindent 12 }}
            {{- end }}
            {{- if not $standalone }}
            {{- with .Values.database }}
            - name: SPRING_DATASOURCE_URL
              value: {{ quote .url }}
            {{- include "lowvar.secretEnv" (list "SPRING_DATASOURCE_USERNAME" .secretName .usernameKey) | nindent 12 }}
            {{- include "lowvar.secretEnv" (list "SPRING_DATASOURCE_PASSWORD" .secretName .passwordKey) | nindent 12 }}
            {{- end }}
            {{- end }}
          ports:
            - {name: http, containerPort: 8080}
            - {name: management, containerPort: 8081}
          startupProbe:
            httpGet: {path: /actuator/health/liveness, port: management}
            periodSeconds: 3
            failureThreshold: 100
          livenessProbe:
            httpGet: {path: /actuator/health/liveness, port: management}
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: {path: /actuator/health/readiness, port: management}
            periodSeconds: 5
            timeoutSeconds: 5
          {{- if eq $role "api" }}
          # Requests still arrive for a moment after a pod is told to stop.
          lifecycle:
            preStop:
              exec: {command: [sleep, "5"]}
          {{- end }}
          resources: {{ toJson $own.resources }}
          securityContext:
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: temporary, mountPath: /tmp}
            {{- if $standalone }}
            - {name: data, mountPath: /data}
            {{- end }}
      volumes:
        - name: temporary
          emptyDir: {sizeLimit: {{ .Values.temporarySize }}}
        {{- if $standalone }}
        - name: data
          persistentVolumeClaim:
            claimName: {{ $own.volume.existingClaim | default (include "lowvar.name" .) | quote }}
        {{- end }}
{{- end }}
{{- end }}
