web: sh -c 'HANSHO_HOST=${HANSHO_HOST:-0.0.0.0} exec hansho run'
