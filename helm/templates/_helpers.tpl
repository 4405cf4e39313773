{{/* Short enough for the longest role's suffix to fit in 63 characters. */}}
{{- define "lowvar.name" -}}
{{- ternary .Release.Name (printf "%s-lowvar" .Release.Name) (contains "lowvar" .Release.Name) | trunc 52 | trimSuffix "-" -}}
{{- end -}}

{{- define "lowvar.selector" -}}
app.kubernetes.io/name: lowvar
app.kubernetes.io/instance: {{ .Release.Name | quote }}
{{- end -}}

{{- define "lowvar.labels" -}}
{{ include "lowvar.selector" . }}
app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end -}}

{{/* An environment variable from a Secret: (list NAME SECRET KEY). */}}
{{- define "lowvar.secretEnv" -}}
- name: {{ index . 0 }}
  valueFrom:
    secretKeyRef: {name: {{ index . 1 | quote }}, key: {{ index . 2 | quote }}}
{{- end -}}
