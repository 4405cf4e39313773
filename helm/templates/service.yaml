apiVersion: v1
kind: Service
metadata:
  name: {{ include "lowvar.name" . }}
  labels: {{- include "lowvar.labels" . | nindent 4 }}
spec:
  type: {{ .Values.service.type }}
  selector: {{- include "lowvar.selector" . | nindent 4 }}
    app.kubernetes.io/component: {{ empty .Values.database.url | ternary "standalone" "api" }}
  ports:
    - {name: http, port: {{ .Values.service.port }}, targetPort: http}
