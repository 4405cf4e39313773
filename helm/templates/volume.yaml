{{- if not (or .Values.database.url .Values.standalone.volume.existingClaim) }}
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: {{ include "lowvar.name" . }}
  labels: {{- include "lowvar.labels" . | nindent 4 }}
  annotations:
    # Uninstalling the chart does not delete the jobs.
    helm.sh/resource-policy: keep
spec:
  accessModes: [ReadWriteOnce]
  {{- with .Values.standalone.volume.storageClass }}
  storageClassName: {{ quote . }}
  {{- end }}
  resources:
    requests: {storage: {{ .Values.standalone.volume.size }}}
{{- end }}
